(** Which tables of chances a random monotone labelling can have, without measure theory.

    A table gives, for each point and each of k terminals, the chance of that label. It is realizable if for each linear
    form in finitely many of its entries some one labelling does almost as well. A label of k or more is none. *)

From Coq Require Import Classical.
From CutDensity Require Export Integrals.

Definition point := nat -> R.
Definition table := point -> nat -> R.

Definition raises (i : nat) (u v : point) : Prop := u i <= v i /\ forall l, l <> i -> u l = v l.

Definition monotone (label : point -> nat) : Prop :=
  forall i u v, raises i u v -> label v = label u \/ label v = i.

Definition table_of (label : point -> nat) : table := fun u i => indicator (Nat.eqb (label u) i).

Record term := { factor : R; spot : point; whose : nat }.

Section Terminals.
  Variable k : nat.

  Definition score (P : table) (form : list term) : R :=
    sum (fun t => if Nat.ltb (whose t) k then factor t * P (spot t) (whose t) else 0) form.

  Definition realizable (P : table) : Prop :=
    forall form e, 0 < e -> exists label, monotone label /\ score (table_of label) form <= score P form + e.

  Lemma score_ext P Q form : (forall u i, (i < k)%nat -> P u i = Q u i) -> score P form = score Q form.
  Proof. intros E. apply sum_ext. intros. cases; now rewrite ?E. Qed.

  Lemma realizable_ext P Q : realizable P -> (forall u i, (i < k)%nat -> P u i = Q u i) -> realizable Q.
  Proof. intros H E form. rewrite <- (score_ext P Q); auto. Qed.

  Lemma realizable_none : realizable (fun _ _ => 0).
  Proof.
    intros form e He. exists (fun _ => k). split; [now left|]. rewrite (score_ext _ (fun _ _ => 0)); [lra|].
    intros. unfold table_of. cases; auto. lia.
  Qed.

  Lemma realizable_unless P :
    (forall form e, 0 < e -> (forall Q, realizable Q -> score P form + e <= score Q form) -> False) -> realizable P.
  Proof.
    intros H form e He. apply NNPP. intros N. apply (H form (e / 2)); [lra|]. intros Q HQ.
    destruct (HQ form (e / 2)) as (label & M & L); [lra|]. apply Rnot_lt_le. intros ?. apply N. exists label.
    split; auto. lra.
  Qed.

  Lemma realizable_mixture {A} (w : A -> R) (P : A -> table) l :
    (forall a, In a l -> 0 <= w a /\ realizable (P a)) -> sum w l = 1 ->
    realizable (fun u i => sum (fun a => w a * P a u i) l).
  Proof.
    intros H W. apply realizable_unless. intros form e He B.
    assert (E : score (fun u i => sum (fun a => w a * P a u i) l) form = sum (fun a => w a * score (P a) form) l).
    { clear. induction l as [|a l IH]; simpl; [apply sum_zero; intros; cases; ring|].
      rewrite <- IH. unfold score. rewrite <- sum_scale, <- sum_plus. apply sum_ext. intros. cases; ring. }
    set (s := score _ form) in *. enough ((s + e) * sum w l <= s) by nra.
    rewrite <- sum_scale. rewrite E at 1. apply sum_le. intros a [? ?%B]%H. nra.
  Qed.

  Lemma realizable_weighted (w : R -> R) (Pt : R -> table) P :
    (forall t, 0 < t < 1 -> 0 <= w t /\ realizable (Pt t)) -> is_RInt w 0 1 1 ->
    (forall u i, (i < k)%nat -> is_RInt (fun t => w t * Pt t u i) 0 1 (P u i)) -> realizable P.
  Proof.
    intros H W I. apply realizable_unless. intros form e He B.
    assert (E : is_RInt (fun t => w t * score (Pt t) form) 0 1 (score P form)).
    { assert (Z : is_RInt (fun t => w t * 0) 0 1 0) by (eapply integral_eq; [apply (integral_const 0 1 0)|intros|];
        simpl; ring).
      clear B. induction form as [|s form IH]; simpl; auto.
      eapply integral_eq; [|intros; symmetry; apply Rmult_plus_distr_l|reflexivity]. apply integral_plus; auto.
      cases; auto. eapply integral_eq;
        [apply (integral_scale _ _ _ (factor s) _ (I (spot s) (whose s) ltac:(assumption)))|intros; simpl; ring|easy]. }
    pose proof (is_RInt_le _ _ _ _ _ _ Rle_0_1 (integral_scale _ _ _ (score P form + e) _ W) E) as L. lapply L; [lra|].
    intros t [? ?%B]%H. nra.
  Qed.

  Lemma realizable_integral (Pt : R -> table) P :
    (forall t, 0 < t < 1 -> realizable (Pt t)) ->
    (forall u i, (i < k)%nat -> is_RInt (fun t => Pt t u i) 0 1 (P u i)) -> realizable P.
  Proof.
    intros H I. apply (realizable_weighted (fun _ => 1) Pt); [split; auto; lra|..].
    - eapply integral_eq; [apply (integral_const 0 1 1)|easy|ring].
    - intros u i Hi. apply (integral_eq _ _ _ _ _ _ (I u i Hi)); auto. intros. ring.
  Qed.

  (** Terminal j takes every point. *)
  Lemma realizable_sure j : realizable (fun _ i => indicator (Nat.eqb j i)).
  Proof. intros form e He. exists (fun _ => j). split; [now left|]. unfold table_of. lra. Qed.

  Lemma realizable_mean (P : nat -> table) :
    (forall j, realizable (P j)) -> realizable (fun u i => sum (fun j => / INR k * P j u i) (seq 0 k)).
  Proof.
    intros H. destruct (Nat.eq_dec k 0); [apply (realizable_ext _ _ realizable_none); lia|].
    assert (0 < INR k) by (apply lt_0_INR; lia). apply (realizable_mixture (fun _ => / INR k) P).
    - split; auto. left. now apply Rinv_0_lt_compat.
    - rewrite sum_const, seq_length. field. lra.
  Qed.

  Lemma realizable_uniform : realizable (fun _ _ => / INR k).
  Proof.
    apply (realizable_ext _ _ (realizable_mean _ realizable_sure)). intros _ i Hi.
    rewrite (sum_single _ k i); auto; intros; cases; lia || ring.
  Qed.

  Definition without (j : nat) (u : point) : point := fun l => if Nat.eqb l j then 0 else u l.

  (** A labelling may ignore a coordinate. *)
  Lemma realizable_without j P : realizable P -> realizable (fun u => P (without j u)).
  Proof.
    intros H form e He.
    destruct (H (map (fun s => Build_term (factor s) (without j (spot s)) (whose s)) form) e He) as (label & M & L).
    exists (fun u => label (without j u)). split; [|unfold score in *; now rewrite !sum_map in L].
    intros i u v [U Same]. apply M. split; intros; unfold without; cases; auto. lra.
  Qed.

  Lemma realizable_limit (K P : table) :
    (forall n, (0 < n)%nat -> exists Q, realizable Q /\ forall u i, (i < k)%nat ->
      Rabs (Q u i - P u i) <= K u i / INR n) ->
    realizable P.
  Proof.
    intros H. apply realizable_unless. intros form e He B.
    set (size := sum (fun t => if Nat.ltb (whose t) k then Rabs (factor t) * K (spot t) (whose t) else 0) form).
    destruct (natural_above (size / e)) as [n Hn]. apply Rlt_div_l in Hn; auto.
    destruct (H (S n)) as (Q & HQ%B & Close); [lia|].
    assert (N : 0 < INR (S n)) by (apply lt_0_INR; lia).
    assert (L : INR (S n) * (score Q form - score P form) <= size).
    { unfold score. rewrite <- sum_minus, <- sum_scale. apply sum_le. intros t _. cases; [|lra].
      specialize (Close (spot t) _ H0). apply Rle_div_r in Close; auto.
      pose proof (Rle_abs (factor t * (Q (spot t) (whose t) - P (spot t) (whose t)))) as A. rewrite Rabs_mult in A.
      pose proof (Rabs_pos (factor t)). nra. }
    rewrite S_INR in *. nra.
  Qed.

  (** Terminal l takes each point with chance h of its coordinate, and Q labels what is left. *)
  Lemma realizable_turn l (h : R -> R) Q :
    (forall x, 0 <= h x <= 1) -> (forall x y, x <= y -> h x <= h y) -> realizable Q ->
    realizable (fun u i => h (u l) * indicator (Nat.eqb l i) + (1 - h (u l)) * Q u i).
  Proof.
    intros Range Rises HQ.
    set (after := fun t (X : table) u i => if Rle_dec t (h (u l)) then indicator (Nat.eqb l i) else X u i).
    apply (realizable_integral (fun t => after t Q)).
    2:{ intros u i _. eapply integral_eq;
          [apply integral_switch; [apply (Range (u l))|apply integral_const..]|reflexivity|ring]. }
    intros t _ form e He.
    set (left_over := map (fun s =>
      Build_term (if Rle_dec t (h (spot s l)) then 0 else factor s) (spot s) (whose s)) form).
    assert (E : forall X, score (after t X) form = score (after t (fun _ _ => 0)) form + score X left_over).
    { intros. unfold score, left_over, after. rewrite sum_map, <- sum_plus. apply sum_ext. intros. simpl. cases; ring. }
    destruct (HQ left_over e He) as (label & M & L). exists (fun u => if Rle_dec t (h (u l)) then l else label u).
    split.
    - intros i u v U. pose proof (M i u v U). destruct U as [U%Rises Same], (Nat.eq_dec l i) as [->|].
      + cases; auto. lra.
      + rewrite Same by assumption. cases; auto.
    - rewrite (score_ext _ (after t (table_of label))), (E Q), E; [lra|].
      intros. unfold table_of, after. now destruct Rle_dec.
  Qed.
End Terminals.
