(** One region: a model of each coordinate's share of the density, and a search for each two that may move. *)

From Coq Require Import Floats.
From CutDensity Require Export Densities Boxes.
Open Scope R_scope.

(** A value that is computed when it is first needed, and then kept: Coq's machine does that for a cofixpoint. *)
#[local] Set Warnings "-non-recursive".
CoInductive lazy (A : Type) := Lazy (value : A).
Definition delay {A} (f : unit -> A) : lazy A := cofix later := Lazy A (f tt).
Definition force {A} (a : lazy A) : A := let (value) := a in value.

(** ** From summands to a model *)

(** Links the factors of the n larger coordinates. *)
Fixpoint climb (n : nat) (fs : list factor) (p : chain) : chain :=
  match n with O => p | S less => climb less (tl fs) (link (hd (Constant unity) fs) p) end.

Definition add_summand (least : float) (weight : range) (larger : nat) (total : model) (s : summand) : model :=
  if is_zero (whole_factor (own_factor s)) then total else
  let fs := rival_factors s in
  expand least (mul weight (scale s)) (climb larger fs (link (own_factor s) (fold_right link Done (skipn larger fs))))
    total.

Definition recipes := list (range * recipe).

Definition recipes_for (g : grid) (mix : mixture) (count : nat) (tolerance : float) : recipes :=
  map (fun p => let weight := of_Q (fst p) in (weight, scheme_recipe g count (tolerance / middle weight) (snd p))) mix.

Definition share_model (least : float) (rs : recipes) (v : view cell) : model :=
  tidy least (fold_right (fun p => fold_left (add_summand least (fst p) (length (before v))) (snd p v)) Nothing rs).

(** The variables from n on are the places of these entries in their cells. *)
Fixpoint lies (t : cube_point) (n : nat) (es : list entry) : Prop :=
  match es with [] => True | e :: later => t n = local e /\ lies t (S n) later end.

Lemma lies_app t a b : forall n, lies t n (a ++ b) -> lies t n a /\ lies t (length a + n) b.
Proof. induction a as [|e a IH]; simpl; auto. intros n [? []%IH]. rewrite plus_n_Sm. auto. Qed.

Lemma links_are t fs : forall es n y, lies t n es -> rivals_are fs es y -> chain_is t n (fold_right link Done fs) y.
Proof.
  induction fs as [|f fs IH]; intros [|e es] n y; simpl; try easy. intros [E ?] (a & b & ? & ? & ->).
  apply link_is; [now rewrite E|eauto].
Qed.

Lemma climb_is t larger smaller : lies t 0 (rev larger) -> forall fs y, rivals_are fs (larger ++ smaller) y ->
  exists a b, y = a * b /\ rivals_are (skipn (length larger) fs) smaller b /\
    forall p z, chain_is t (length larger) p z -> chain_is t 0 (climb (length larger) fs p) (a * z).
Proof.
  induction larger as [|e larger IH]; intros L fs y F;
    [exists 1, y; repeat split; auto; intros; now rewrite Rmult_1_l|].
  apply lies_app in L as [L [E _]]. rewrite rev_length, Nat.add_0_r in E.
  assert (exists x y', factor_is (local e) (hd (Constant unity) fs) x /\ rivals_are (tl fs) (larger ++ smaller) y' /\
    y = x * y')
    as (x & y' & X & (a & b & -> & B & Climb)%(IH L) & ->).
  { destruct fs; [exists 1, 1; rewrite F; simpl; repeat split; enclose; ring|apply F]. }
  exists (a * x), b. split; [ring|]. split; [destruct fs; [now rewrite skipn_nil in B|apply B]|].
  intros p z P. rewrite Rmult_assoc. apply Climb, link_is; [now rewrite E|apply P].
Qed.

Lemma holds_summands t least weight w v : has weight w -> lies t 0 (rev (before v) ++ own v :: after v) ->
  forall ss y total z, adds_up v ss y -> holds t 0 total z ->
  holds t 0 (fold_left (add_summand least weight (length (before v))) ss total) (z + w * y).
Proof.
  intros W [Larger [Own Smaller]]%lies_app. rewrite rev_length, Nat.add_0_r in *.
  induction ss as [|s ss IH]; intros y total z Y T; [rewrite Y; apply (holds_eq _ _ _ _ _ T); ring|].
  destruct Y as (c & x & b & rest & C & X & (b1 & b2 & -> & B & Climb)%(climb_is t _ _ Larger) & Rest & ->).
  apply holds_eq with (z + w * c * (b1 * (x * b2)) + w * rest); [|ring]. apply IH; auto. unfold add_summand.
  destruct is_zero eqn:Z.
  - rewrite (zero_only _ _ Z (has_whole_factor _ _ _ X)). apply (holds_eq _ _ _ _ _ T). ring.
  - apply holds_expand; [enclose| |assumption].
    apply Climb, link_is; [now rewrite Own|apply (links_are t _ _ _ _ Smaller B)].
Qed.

Lemma holds_share g mix count tolerance least t es v :
  is_mixture g mix = true -> List.Forall (located g) es -> fills g es (1 - sum coordinate es) -> lies t 0 es ->
    In v (views marked [] es) ->
  holds t 0 (share_model least (recipes_for g mix count tolerance) (map_view place v))
    (mixed_share g mix v (1 - sum coordinate es)).
Proof.
  intros (_ & _ & _ & Good)%mixture_ok Located Filled Lies V. pose proof (views_perm _ _ _ V) as P.
  apply views_split in V. simpl in V. rewrite V in Lies. rewrite P in Located. apply (fills_perm _ _ _ _ P) in Filled.
  apply holds_tidy. cbn [map_view before]. rewrite map_length. induction mix as [|p mix IH]; [easy|].
  unfold mixed_share. cbn [sum recipes_for map fold_right fst snd]. rewrite Rplus_comm.
  apply holds_summands; [apply has_Q|assumption| |apply IH; auto with datatypes]. apply scheme_gives; auto.
  apply Good, in_eq.
Qed.

(** ** All edges *)

Definition is_large (g : grid) (l : cell) : bool := Qlt_bool (alpha g) (to l).

(** Tests each way to choose [marks] more of the items that leaves only large cells. *)
Fixpoint all_choices {A} (g : grid) (test : list A -> bool) (marks : nat) (chosen : list A) (items : list (cell * A)) :
  bool :=
  match items with
  | [] => match marks with O => test chosen | _ => true end
  | (l, a) :: later =>
      if match marks with O => true | S fewer => all_choices g test fewer (chosen ++ [a]) later end
      then (if is_large g l then all_choices g test marks chosen later else true) else false
  end.

Lemma all_choices_spec {A} g test (f : view cell -> A) es : List.Forall (placed g) es -> forall seen chosen,
  all_choices g test (length (filter marked es)) chosen (map (fun v =>
    (own v, f v)) (views (fun _ => true) (map place seen) (map place es))) = true ->
  test (chosen ++ map (fun v => f (map_view place v)) (views marked seen es)) = true.
Proof.
  induction 1 as [|e es (_ & _ & Large) _ IH]; intros seen chosen; [simpl; now rewrite app_nil_r|].
  cbn [map views app filter all_choices own]. specialize (IH (e :: seen)). destruct (marked e); cbn [length app map].
  - destruct all_choices eqn:E; [intros _|easy]. apply IH in E. now rewrite <- app_assoc in E.
  - destruct (match length _ with O => _ | _ => _ end); [|easy]. unfold is_large.
    destruct (Qlt_real (alpha g) (to (place e))); [apply IH|tauto].
Qed.

Fixpoint coordinate_models (wrap : model -> model) (ls : list cell) : list model :=
  match ls with
  | [] => []
  | l :: later =>
      wrap (Node (mul half (add (of_Q (from l)) (of_Q (to l)))) Nothing
        (Node (mul half (sub (of_Q (to l)) (of_Q (from l)))) Nothing Nothing))
      :: coordinate_models (fun p => wrap (Node Zero p Nothing)) later
  end.

Lemma holds_coordinates g t es : List.Forall (located g) es -> forall wrap n, lies t n es ->
  (forall p y, holds t n p y -> holds t 0 (wrap p) y) ->
    List.Forall2 (holds t 0) (coordinate_models wrap (map place es)) (map coordinate es).
Proof.
  pose proof (holds_nothing t). induction 1 as [|e es (_ & _ & ?) _ IH]; intros wrap n L W; constructor;
    destruct L as [E L].
  - apply W. eapply holds_node; [enclose|enclose|eapply holds_node; [enclose..|reflexivity]|]. rewrite E. unfold local.
    field. lra.
  - apply (IH _ _ L). intros p y P. apply W. eapply holds_node; [enclose..|ring].
Qed.

(** One way to model the density: the size of the least term that is kept, and the tables. *)
Definition accuracy : Type := float * lazy recipes.

(** Each edge tries the accuracies in turn. Edges with a common end share its models. *)
Definition check_region (g : grid) (ladder : list accuracy) (claim : range) (ls : list cell) : bool :=
  let coordinates := map (tidy 0) (coordinate_models (fun p => p) ls) in
  let models v := map (fun '(least, rs) => delay (fun _ => share_model least (force rs) v)) ladder in
  let settles '(a, b) :=
    search (is_fixed g) (80 * length ls) coordinates (with_constant (negate claim) (plus_model (force a) (force b))) in
  all_choices g (fun ends => match ends with [a; b] => some settles (combine a b) | _ => false end) 2 []
    (map (fun v => (own v, models v)) (views (fun _ => true) [] ls)).

Theorem check_region_spec g mix ladder claim ratio es :
  is_mixture g mix = true -> has claim ratio -> admissible g es -> List.Forall (located g) es ->
  (forall a, In a ladder -> exists count tolerance, force (snd a) = recipes_for g mix count tolerance) ->
  check_region g ladder claim (map place es) = true -> reduced_density g mix es <= ratio.
Proof.
  intros Good Claim (Placed & Descend & Marks & Filled & _) Located Ladder H. unfold check_region in H. cbv zeta in H.
  rewrite <- Marks in H at 1. apply (all_choices_spec g _ _ es Placed []) in H.
  assert (exists t : cube_point, lies t 0 es) as [t Lies].
  { clear - Located. unshelve eexists (Build_cube_point (fun n => nth n (map local es) 0) _).
    - induction Located as [|e es L _ IH]; intros [|n]; simpl; eauto using local_range; lra.
    - set (t := Build_cube_point _ _).
      assert (E : forall j, t (j + 0)%nat = nth j (map local es) 0) by (intros; now rewrite Nat.add_0_r).
      clearbody t. revert E. generalize O. clear. induction es as [|e es IH]; intros n E; simpl; auto.
      split; [apply (E O)|apply IH; intros j; rewrite <- Nat.add_succ_comm; apply (E (S j))]. }
  pose proof (fun count tolerance least v => holds_share g mix count tolerance least t es v Good Located Filled Lies)
    as Share.
  unfold reduced_density. destruct (views marked [] es) as [|v [|w []]]; try easy. cbn [app map] in H.
  apply some_spec in H as ([a b] & Pair & H). apply Rnot_lt_le. intros High.
  assert (exists least count tolerance, force a =
    share_model least (recipes_for g mix count tolerance) (map_view place v) /\
            force b = share_model least (recipes_for g mix count tolerance) (map_view place w))
              as (least & count & tolerance & A & B).
  { clear - Pair Ladder. induction ladder as [|[least rs] ladder IH]; [easy|].
    destruct Pair as [[= <- <-]|]; [|auto with datatypes].
    destruct (Ladder _ (in_eq _ _)) as (count & tolerance & E). exists least, count, tolerance. now rewrite <- E. }
  destruct Filled as (_ & ? & _ & Fixed). rewrite A, B in H.
  erewrite (search_spec _ (map coordinate es)) with (t := t) in H; [easy|..].
  6: apply holds_constant, holds_plus; [enclose|apply Share; simpl; auto..].
  - clear - Descend. induction Descend as [|e es _ IH Next]; constructor; auto.
    destruct Next as [|? ? [? _]]; constructor. lra.
  - rewrite sum_map. change (sum coordinate es <= 1). lra.
  - unfold is_fixed. destruct (terminals g) as [k|]; [destruct (Fixed k eq_refl)|easy]. rewrite sum_map.
    change (_ = _ -> _) with (true = true -> sum coordinate es = 1). lra.
  - simpl in High. lra.
  - generalize (holds_coordinates g t es Located (fun p => p) 0 Lies (fun _ _ P => P)). clear.
    induction 1; constructor; auto using holds_tidy.
Qed.
