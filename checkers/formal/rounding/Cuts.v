(** From a realizable table with a bounded cut density to a multiway cut. *)

From CutDensity Require Export Paths.

Definition keeps_corners (k : nat) (P : table) : Prop :=
  forall u i, (i < k)%nat -> u i = 1 -> (forall l, In l (others k i) -> u l = 0) -> P u i = 1.

(** Cuts have finitely many weights, so a bound that holds with every slack holds with none. *)
Lemma gap edges : forall bound, exists e, 0 < e /\ forall side, cut_weight edges side < bound + e ->
  cut_weight edges side <= bound.
Proof.
  induction edges as [|edge edges IH]; intros bound.
  - destruct (Rle_dec 0 bound); [exists 1|exists (- bound)]; simpl; split; intros; lra.
  - destruct (IH bound) as (e & ? & E), (IH (bound - weight edge)) as (e' & ? & E'). exists (Rmin e e').
    split; [cases; lra|]. intros side. specialize (E side). specialize (E' side). simpl. cases; lra.
Qed.

Lemma score_sum k {A} (w : A -> R) (Good : A -> list term -> Prop) l :
  (forall a, In a l -> exists form, Good a form) ->
  exists form, forall P (c : A -> R),
    ((forall a f, In a l -> Good a f -> c a <= w a * score k P f) -> sum c l <= score k P form) /\
    ((forall a f, In a l -> Good a f -> w a * score k P f <= c a) -> score k P form <= sum c l).
Proof.
  induction l as [|a l IH]; intros H; [exists []; simpl; intros; lra|].
  destruct (H a (in_eq _ _)) as [f F], IH as [form IH]; [auto with datatypes|].
  exists (map (fun t => Build_term (w a * factor t) (spot t) (whose t)) f ++ form). intros P c.
  replace (score k P (_ ++ _)) with (w a * score k P f + score k P form).
  - simpl. split; intros B; apply Rplus_le_compat; auto; apply IH; auto.
  - unfold score. rewrite sum_app, sum_map, <- sum_scale. f_equal. apply sum_ext. intros. simpl. cases; ring.
Qed.

Section Graph.
  Variables (k : nat) (P : table) (ratio : R).
  Hypothesis (real : realizable k P) (corners : keeps_corners k P) (within : density_within k P ratio).
  Variables (n : nat) (edges : list edge) (terminal : nat -> nat) (x : nat -> nat -> R).
  Hypothesis good_edges : forall e, In e edges -> (tail e < n)%nat /\ (head e < n)%nat /\ 0 <= weight e.
  Hypothesis good_terminals : forall i, (i < k)%nat -> (terminal i < n)%nat.
  Hypothesis solution : feasible n k terminal x.

  Let image (v : nat) : point := fun l => if Nat.ltb l k then x v l else 0.

  Lemma image_inside v l : (l < k)%nat -> image v l = x v l.
  Proof. intros. unfold image. cases; auto. lia. Qed.

  Lemma image_in_simplex v : (v < n)%nat -> in_simplex k (image v).
  Proof.
    intros [H S]%solution. split; [intros; rewrite image_inside; auto|].
    rewrite <- S. apply sum_ext. now intros l ?%in_terminals%(image_inside v).
  Qed.

  Lemma terminal_kept i : (i < k)%nat -> P (image (terminal i)) i = 1.
  Proof.
    intros Hi. destruct (image_in_simplex _ (good_terminals i Hi)) as [H S].
    assert (E : image (terminal i) i = 1) by (rewrite image_inside; auto; now apply solution).
    apply corners; auto. intros l Hl. rewrite (sum_others _ k i Hi) in S.
    apply Rle_antisym; [|now apply H, (in_others k i)].
    eapply Rle_trans; [apply (sum_term (image (terminal i)) (others k i)); auto|lra]. intros m [? _]%in_others. auto.
  Qed.

  (** A terminal with a wrong label pays a fine that no good labelling can afford. *)
  Lemma almost e : 0 < e ->
    exists side, multiway_cut n k terminal side /\ cut_weight edges side <= (ratio + e) * value k edges x + e.
  Proof.
    intros He. set (bound := (ratio + e) * value k edges x). set (fine := Rabs bound + e + 1).
    destruct (score_sum k weight (fun d form =>
      (forall label, monotone label ->
        apart label (image (tail d)) (image (head d)) <= score k (table_of label) form) /\
      score k P form <= (ratio + e) * distance k (x (tail d)) (x (head d))) edges) as [form F].
    { intros d (? & ? & _)%good_edges.
      replace (distance k _ _) with (distance k (image (tail d)) (image (head d))).
      - apply linked_edge; auto using image_in_simplex. intros. unfold image. cases; auto. lia.
      - unfold distance. f_equal. apply sum_ext. intros l ?%in_terminals. now rewrite !image_inside. }
    destruct (real (form ++ map (fun i =>
      Build_term (- fine) (image (terminal i)) i) (seq 0 k)) e He) as (label & M & L).
    set (side := fun v => if Nat.ltb (label (image v)) k then label (image v) else O).
    set (missed := fun i => 1 - table_of label (image (terminal i)) i).
    assert (Cut : cut_weight edges side <= score k (table_of label) form).
    { apply F. intros d f (_ & _ & ?)%good_edges [A _]. specialize (A label M). revert A. unfold apart, side.
      destruct (Nat.eqb_spec (label (image (tail d))) (label (image (head d)))) as [->|];
        [rewrite Nat.eqb_refl|destruct Nat.eqb]; nra. }
    assert (Value : score k P form <= bound).
    { unfold bound, value. rewrite <- sum_scale. apply F. intros d f (_ & _ & ?)%good_edges [_ ?]. nra. }
    assert (Total : cut_weight edges side + fine * sum missed (seq 0 k) <= bound + e).
    { unfold score in *. rewrite !sum_app, !sum_map in L. simpl in L.
      match type of L with _ + ?a <= _ + ?b + _ => enough (fine * sum missed (seq 0 k) = a - b) by lra end.
      rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros i Hi%in_terminals.
      rewrite terminal_kept, (proj2 (Nat.ltb_lt _ _) Hi) by assumption. unfold missed. ring. }
    assert (Missed : forall i, In i (seq 0 k) -> 0 <= missed i) by (intros; unfold missed, table_of; cases; lra).
    assert (0 <= cut_weight edges side) by (apply sum_nonneg; intros d ?%good_edges; cases; lra).
    pose proof (Rabs_pos bound). pose proof (Rle_abs bound). pose proof (sum_nonneg _ _ Missed).
    exists side. repeat split; [| |unfold fine in *; nra].
    - intros v [_ S]%solution. unfold side. cases; auto. destruct k; [simpl in S; lra|lia].
    - intros i Hi. pose proof (sum_term _ _ i Missed (proj2 (in_terminals k i) Hi)) as T.
      unfold missed at 1, table_of in T. unfold side.
      destruct (Nat.eqb_spec (label (image (terminal i))) i) as [->|]; [cases; lia|]. simpl in T. unfold fine in *. nra.
  Qed.
End Graph.

Theorem table_rounds k P ratio :
  realizable k P -> keeps_corners k P -> density_within k P ratio -> rounds_for_terminals k ratio.
Proof.
  intros HP C D n edges terminal x E T F. destruct (gap edges (ratio * value k edges x)) as (e & He & G).
  set (size := Rabs (value k edges x) + 2). pose proof (Rabs_pos (value k edges x)).
  pose proof (Rle_abs (value k edges x)).
  assert (S : 0 < e / size) by (apply Rdiv_lt_0_compat; unfold size; lra).
  assert (e / size * size = e) by (unfold size; field; lra).
  destruct (almost k P ratio HP C D n edges terminal x E T F _ S) as (side & M & L). exists side. split; auto.
  apply G. unfold size in *. nra.
Qed.
