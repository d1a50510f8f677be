(** What a scheme's cut density sees of a point, and a short move of one coordinate there. *)

From CutDensity Require Export Curves Limits.

(** A kept coordinate: one of the two that move, which are marked, or one above alpha. *)
Record entry := { place : cell; marked : bool; coordinate : R }.

Record view (A : Type) := { before : list A; own : A; after : list A }.
Arguments before {A}. Arguments own {A}. Arguments after {A}.

Definition beside {A} (v : view A) : list A := before v ++ after v.

Definition map_view {A B} (f : A -> B) (v : view A) : view B :=
  {| before := map f (before v); own := f (own v); after := map f (after v) |}.

(** The list as each of its members that pass the test sees it. *)
Fixpoint views {A} (test : A -> bool) (seen l : list A) : list (view A) :=
  match l with
  | [] => []
  | a :: rest => (if test a then [Build_view _ seen a rest] else []) ++ views test (a :: seen) rest
  end.

Lemma views_split {A} test (l : list A) : forall seen v,
  In v (views test seen l) -> rev seen ++ l = rev (before v) ++ own v :: after v.
Proof.
  induction l as [|a l IH]; [easy|]. simpl. intros seen v [H|H%IH]%in_app_or.
  - destruct (test a); [now destruct H as [<-|]|easy].
  - rewrite <- H. simpl. now rewrite <- app_assoc.
Qed.

Lemma views_perm {A} test (l : list A) v : In v (views test [] l) -> Permutation l (own v :: beside v).
Proof. intros H%views_split. simpl in H. rewrite H, <- Permutation_middle, <- Permutation_rev. reflexivity. Qed.

Lemma views_own {A} test (l : list A) : forall seen, map own (views test seen l) = filter test l.
Proof. induction l; simpl; auto. intros. rewrite map_app, IHl. now destruct (test a). Qed.

Lemma views_map {A B} (f : A -> B) test l : forall seen,
  views test (map f seen) (map f l) = map (map_view f) (views (fun a => test (f a)) seen l).
Proof. induction l; simpl; auto. intros. rewrite map_app, <- IHl. now destruct (test (f a)). Qed.

(** The chance of a label, from the terminal's own coordinate and those of its rivals. *)
Definition formula := R -> list R -> R.

(** The kept coordinates and the rest r make up a point of the simplex. For a fixed number, all are kept. *)
Definition fills (g : grid) (es : list entry) (r : R) : Prop :=
  (forall e, In e es -> 0 <= coordinate e <= 1) /\ 0 <= r /\ sum coordinate es + r = 1 /\
  forall k, terminals g = Some k -> r = 0 /\ length es = k.

Lemma fills_perm g es es' r : Permutation es es' -> fills g es r -> fills g es' r.
Proof.
  intros P (U & ? & ? & ?). unfold fills. rewrite <- (sum_perm _ _ _ P), <- (Permutation_length P). split; auto.
  intros e. rewrite <- P. apply U.
Qed.

(** With step s the point is [at_step s], and the mover's coordinate rises there from s below. *)
Record move (g : grid) := {
  entry_of : nat -> entry;
  kept : view nat;
  small : list nat;
  rivals : list nat;
  at_step : R -> nat -> R;
  rivals_split : Permutation rivals (beside kept ++ small);
  own_moves : forall c, is_curve g c = true ->
    moves (fun s => cdf g c (at_step s (own kept) - s)) (fun s => cdf g c (at_step s (own kept)))
      (cdf g c (coordinate (entry_of (own kept))))
      (pdf c (place (entry_of (own kept))) (coordinate (entry_of (own kept))));
  all_tend : forall c l, is_curve g c = true ->
    tends (fun s => cdf g c (at_step s l)) (cdf g c (coordinate (entry_of l)));
  small_rest : forall l, In l small ->
    (forall s, at_step s l = coordinate (entry_of l)) /\
    0 <= coordinate (entry_of l) <= Q2R (alpha g) /\ coordinate (entry_of l) <= 1;
  stay_before : near (fun s => forall l, In l (before kept) -> at_step s (own kept) <= at_step s l);
  stay_after : near (fun s => forall l, In l (after kept) -> at_step s l <= at_step s (own kept) - s);
  filled : fills g (map entry_of (own kept :: beside kept)) (sum (fun l => coordinate (entry_of l)) small);
  none_small : is_fixed g = true -> small = []
}.
Arguments entry_of {g}. Arguments kept {g}. Arguments small {g}. Arguments rivals {g}. Arguments at_step {g}.

Section Move.
  Context {g : grid} (m : move g).

  Definition seen : view entry := map_view (entry_of m) (kept m).
  Definition rest : R := sum (fun l => coordinate (entry_of m l)) (small m).
  Definition high (s : R) : R := at_step m s (own (kept m)).
  Definition rivals_at (s : R) : list R := map (at_step m s) (rivals m).
  Definition growth (p : formula) (s : R) : R := p (high s) (rivals_at s) - p (high s - s) (rivals_at s).

  Lemma beside_seen : beside seen = map (entry_of m) (beside (kept m)).
  Proof. unfold beside. now rewrite map_app. Qed.

  Lemma all_rivals : is_fixed g = true -> Permutation (rivals m) (beside (kept m)).
  Proof. intros F. now rewrite rivals_split, none_small, app_nil_r. Qed.

  Lemma rivals_count s : is_fixed g = true -> length (rivals_at s) = length (beside seen).
  Proof. intros F. unfold rivals_at. now rewrite beside_seen, !map_length, all_rivals. Qed.

  Lemma rest_linear c s : is_curve g c = true -> starts_linear g c = true ->
    sum (fun l => cdf g c (at_step m s l)) (small m) = Q2R (slope c) * rest.
  Proof.
    intros C L. unfold rest. rewrite <- sum_scale. apply sum_ext. intros l (-> & ? & ?)%small_rest.
    now apply cdf_linear.
  Qed.

  Lemma product_before (f : R -> R) s : (forall y, 0 <= f y <= 1) ->
    product f (rivals_at s) <= product (fun l => f (at_step m s l)) (before (kept m)).
  Proof.
    intros H. unfold rivals_at. rewrite product_map, (product_perm _ _ _ (rivals_split g m)). unfold beside.
    rewrite <- app_assoc, product_app.
    pose proof (fun l => product_unit (fun l => f (at_step m s l)) l (fun a _ => H _)) as U.
    pose proof (U (before (kept m))). pose proof (U (after (kept m) ++ small m)). nra.
  Qed.
End Move.

Definition table_from (k : nat) (p : formula) (u : nat -> R) (i : nat) : R := p (u i) (map u (others k i)).

Definition sure_at_corner (p : formula) : Prop := forall ys, (forall y, In y ys -> y = 0) -> p 1 ys = 1.

Definition is_distribution (g : grid) (c : curve) : bool := is_curve g c && Qeq_bool (total g c) 1.

Definition value_of (g : grid) (c : curve) (e : entry) : R := cdf g c (coordinate e).
Definition speed_of (c : curve) (e : entry) : R := pdf c (place e) (coordinate e).
