(** What one operation on primitive floats does to real numbers. A finite result has finite operands, so overflow needs
    no test until the end of a computation. *)

From Coq Require Import Reals Lra Lia Floats.
From Flocq Require Import Core Relative Plus_error BinarySingleNaN PrimFloat.
Open Scope R_scope.

Definition real (f : PrimFloat.float) : R := B2R (Prim2B f).
Definition finite (f : PrimFloat.float) : Prop := is_finite (Prim2B f) = true.

(** The relative error of a rounding is at most 2^-53, and the error of an underflow far below 2^-310. *)
Notation relative := (/ 9007199254740992).
Notation absolute := (/ 2 ^ 310).

Local Notation rounded := (round radix2 (FLT_exp (-1074) 53) ZnearestE).

Local Instance digits_positive : Prec_gt_0 53 := eq_refl.

Lemma rounded_sign z : 0 <= z -> 0 <= rounded z.
Proof. apply round_ge_generic; auto with typeclass_instances. apply generic_format_0. Qed.

Lemma not_overflow (f : binary_float prec emax) sign : is_finite f = true ->
  B2SF f <> binary_overflow prec emax mode_NE sign.
Proof. now destruct f. Qed.

Lemma sum_rounds a b : finite (a + b) -> finite a /\ finite b /\ (0 <= real a + real b -> 0 <= real (a + b)) /\
  Rabs (real (a + b) - (real a + real b)) <= relative * Rabs (real a + real b).
Proof.
  unfold finite, real. rewrite add_equiv. generalize (Prim2B a), (Prim2B b). intros x y F.
  assert (is_finite x = true /\ is_finite y = true) as [X Y] by now destruct x as [[]|[]| |], y as [[]|[]| |].
  pose proof (Bplus_correct _ _ Hprec Hmax mode_NE x y X Y) as C.
  destruct Rlt_bool; [destruct C as [-> _]|now destruct (not_overflow _ _ F (proj1 C))].
  repeat split; auto; [apply rounded_sign|].
  destruct (FLT_plus_error_N_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) (B2R x) (B2R y)) as (e & E & Same);
    [apply (generic_format_B2R 53 1024)..|].
  change (round _ _ _ ?z) with (rounded z). rewrite Same. replace (_ - _) with (e * (B2R x + B2R y)) by ring.
  rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos|].
  apply (Rle_trans _ _ _ E), (Rle_trans _ _ _ (u_rod1pu_ro_le_u_ro _ _)). unfold u_ro. simpl. lra.
Qed.

Lemma product_rounds a b : finite (a * b) -> finite a /\ finite b /\ (0 <= real a * real b -> 0 <= real (a * b)) /\
  Rabs (real (a * b) - real a * real b) <= relative * Rabs (real a * real b) + absolute.
Proof.
  unfold finite, real. rewrite mul_equiv. generalize (Prim2B a), (Prim2B b). intros x y F.
  pose proof (Bmult_correct _ _ Hprec Hmax mode_NE x y) as C.
  destruct Rlt_bool; [destruct C as (-> & Both & _)|now destruct (not_overflow _ _ F C)].
  rewrite Both in F. apply andb_prop in F as []. repeat split; auto; [apply rounded_sign|].
  destruct (error_N_FLT radix2 (-1074) 53 eq_refl (fun n => negb (Z.even n)) (B2R x * B2R y))
    as (e & d & E & D & _ & Same).
  change (round _ _ _ ?z) with (rounded z). rewrite Same. replace (_ - _) with (e * (B2R x * B2R y) + d) by ring.
  apply (Rle_trans _ _ _ (Rabs_triang _ _)), Rplus_le_compat.
  - rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos|]. simpl in E. lra.
  - assert (L : bpow radix2 (-1074) <= bpow radix2 (-310)) by (apply bpow_le; lia).
    revert D L. generalize (bpow radix2 (-1074)). simpl. intros. lra.
Qed.

Lemma abs_exact a : (finite (abs a) <-> finite a) /\ real (abs a) = Rabs (real a).
Proof. unfold finite, real. now rewrite abs_equiv, is_finite_Babs, B2R_Babs. Qed.

Lemma opp_exact a : (finite (- a) <-> finite a) /\ real (- a) = - real a.
Proof. unfold finite, real. now rewrite opp_equiv, is_finite_Bopp, B2R_Bopp. Qed.

Lemma less_exact a b : (abs a <? b)%float = true -> finite a /\ (finite b -> Rabs (real a) < real b).
Proof.
  unfold finite, real. rewrite ltb_equiv, abs_equiv. generalize (Prim2B a), (Prim2B b). intros x y L.
  assert (X : is_finite x = true) by now destruct x, y as [[]|[]| |[]]. split; auto. intros Y.
  rewrite Bltb_correct, B2R_Babs in L by now rewrite ?is_finite_Babs. revert L. now case Rlt_bool_spec.
Qed.

Ltac literal :=
  unfold real, finite; rewrite <- ?SF2R_B2SF, <- ?is_finite_SF_B2SF, B2SF_Prim2B;
  match goal with |- context [Prim2SF ?f] => let v := eval vm_compute in (Prim2SF f) in change (Prim2SF f) with v end;
  unfold SF2R, F2R; simpl; try easy; lra.

Lemma zero_exact : finite 0 /\ real 0 = 0.
Proof. split; literal. Qed.

Lemma one_exact : finite 1 /\ real 1 = 1.
Proof. split; literal. Qed.

(** An error bound is a few sums and products of nonnegative floats. This makes up for their roundings, and for that of
    the result m whose error it bounds. *)
Notation padded bound m := ((bound + abs m * 0x1p-52) * 0x1.00000000001p0 + 0x1p-300)%float.

Lemma sum_below a b : finite (a + b) -> 0 <= real a -> 0 <= real b ->
  0 <= real (a + b) /\ (real a + real b) * (1 - relative) <= real (a + b).
Proof. intros (_ & _ & S & E%Rabs_le_inv)%sum_rounds ? ?. rewrite Rabs_pos_eq in E; lra. Qed.

Lemma product_below a b : finite (a * b) -> 0 <= real a -> 0 <= real b ->
  0 <= real (a * b) /\ real a * real b * (1 - relative) - absolute <= real (a * b).
Proof.
  intros (_ & _ & S & E%Rabs_le_inv)%product_rounds A B. pose proof (Rmult_le_pos _ _ A B).
  rewrite Rabs_pos_eq in E; lra.
Qed.

Lemma padded_spec bound m : finite (padded bound m) -> finite bound /\ finite m /\ forall error z,
  0 <= real bound -> error * (1 - 8 * relative) - 8 * absolute <= real bound ->
  Rabs (real m - z) <= relative * Rabs z + absolute -> error + Rabs (real m - z) <= real (padded bound m).
Proof.
  intros F. pose proof (sum_rounds _ _ F) as (F1 & _). pose proof (product_rounds _ _ F1) as (F2 & _).
  pose proof (sum_rounds _ _ F2) as (? & F3 & _). pose proof (product_rounds _ _ F3) as (M & _).
  apply (proj1 (proj1 (abs_exact m))) in M.
  do 2 (split; auto). intros error z B E Z.
  assert (C1 : real 0x1p-52 = 2 * relative) by literal.
  assert (C2 : real 0x1.00000000001p0 = 1 + 512 * relative) by literal.
  assert (C3 : real 0x1p-300 = 1024 * absolute) by literal.
  pose proof (product_below _ _ F3) as P3. pose proof (sum_below _ _ F2) as P2. pose proof (product_below _ _ F1) as P1.
  pose proof (sum_below _ _ F) as P. rewrite C1, (proj2 (abs_exact m)) in P3. rewrite C2 in P1. rewrite C3 in P.
  pose proof (Rabs_pos (real m)). pose proof (Rabs_triang_inv z (real m)) as T. rewrite Rabs_minus_sym in T.
  pose proof (Rabs_pos z). destruct P3; [lra..|]. destruct P2; [lra..|]. destruct P1; [lra..|]. destruct P; [lra..|].
  destruct (Rle_dec 0 error); lra.
Qed.
