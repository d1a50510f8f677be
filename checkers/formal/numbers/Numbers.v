(** Balls of primitive floats, with an exact zero that costs nothing. A radius that is not finite says nothing. *)

From Coq Require Import Floats.
From CutDensity Require Export Polynomials Moments.
From CutDensity Require Import Rounding.
Open Scope R_scope.

Inductive range := Zero | Ball (centre radius : float).

Definition has (a : range) (x : R) : Prop :=
  match a with Zero => x = 0 | Ball m r => finite r -> finite m /\ Rabs (x - real m) <= real r end.

Definition anything : range := Ball 0 infinity.
Definition unity : range := Ball 1 0.
Definition of_float (f : float) : range := Ball f (padded 0 f).
Definition negate (a : range) : range := match a with Zero => Zero | Ball m r => Ball (- m) r end.
Definition size (a : range) : range := match a with Zero => Zero | Ball m r => Ball (PrimFloat.abs m) r end.

Definition add (a b : range) : range :=
  match a, b with
  | Zero, _ => b
  | _, Zero => a
  | Ball m r, Ball n s => let sum := (m + n)%float in Ball sum (padded (r + s) sum)
  end.

Definition mul (a b : range) : range :=
  match a, b with
  | Ball m r, Ball n s =>
      let product := (m * n)%float in Ball product (padded ((PrimFloat.abs m + r) * s + r * PrimFloat.abs n) product)
  | _, _ => Zero
  end.

(** All numbers that are no larger in size than some member. *)
Definition spread (a : range) : range :=
  match a with Zero => Zero | Ball m r => Ball 0 (padded (PrimFloat.abs m + r) 0) end.

Definition is_positive (a : range) : bool := match a with Zero => false | Ball m r => (PrimFloat.abs r <? m)%float end.
Definition is_zero (a : range) : bool := match a with Zero => true | _ => false end.

(** Only guesses use these. *)
Definition middle (a : range) : float := match a with Zero => 0 | Ball m _ => m end.
Definition doubt (a : range) : float := match a with Zero => 0 | Ball _ r => r end.
Definition extent (a : range) : float := match a with Zero => 0 | Ball m r => PrimFloat.abs m + r end.

(** Some member of a is at least x, or at least |x|. *)
Definition above (a : range) (x : R) : Prop := exists b, has a b /\ x <= b.
Definition covers (a : range) (x : R) : Prop := above a (Rabs x).

Lemma has_eq a x y : has a x -> x = y -> has a y.
Proof. congruence. Qed.

Lemma has_zero : has Zero 0.
Proof. reflexivity. Qed.

Lemma zero_only a x : is_zero a = true -> has a x -> x = 0.
Proof. now destruct a. Qed.

Lemma has_anything x : has anything x.
Proof. discriminate. Qed.

Lemma has_unit : has unity 1.
Proof.
  intros _. destruct one_exact as [? ->], zero_exact as [_ ->]. rewrite Rminus_eq_0, Rabs_R0. split; auto. lra.
Qed.

Lemma no_rounding z : Rabs (z - z) <= relative * Rabs z + absolute.
Proof. rewrite Rminus_eq_0, Rabs_R0. pose proof (Rabs_pos z). lra. Qed.

Lemma has_float f : has (of_float f) (real f).
Proof.
  intros (_ & ? & P)%padded_spec. split; auto. rewrite (proj2 zero_exact) in P.
  rewrite <- (Rplus_0_l (Rabs _)). apply P; [lra..|apply no_rounding].
Qed.

Lemma has_neg a x : has a x -> has (negate a) (- x).
Proof.
  destruct a as [|m r]; simpl; [lra|]. intros H [? ?]%H. destruct (opp_exact m) as [-> ->].
  now replace (- x - - real m) with (- (x - real m)) by ring; rewrite Rabs_Ropp.
Qed.

Lemma has_size a x : has a x -> has (size a) (Rabs x).
Proof.
  destruct a as [|m r]; simpl; [intros ->; apply Rabs_R0|]. intros H [? L]%H. destruct (abs_exact m) as [-> ->].
  split; auto. apply (Rle_trans _ _ _ (Rabs_triang_inv2 _ _) L).
Qed.

Lemma has_add a b x y : has a x -> has b y -> has (add a b) (x + y).
Proof.
  destruct a as [|m r], b as [|n s]; cbn [has add]; intros A B; subst; rewrite ?Rplus_0_l, ?Rplus_0_r; auto.
  intros (F & M & P)%padded_spec. split; auto. pose proof (sum_rounds _ _ F) as ([_ X]%A & [_ Y]%B & _).
  apply sum_rounds in M as (_ & _ & _ & M). apply Rabs_le_between in X, Y. destruct (sum_below _ _ F); [lra..|].
  eapply Rle_trans; [|apply (P (real r + real s) (real m + real n)); lra].
  pose proof (proj1 (Rabs_le_between (real (m + n) - (real m + real n)) _) (Rle_refl _)). apply Rabs_le. lra.
Qed.

Lemma has_mul a b x y : has a x -> has b y -> has (mul a b) (x * y).
Proof.
  destruct a as [|m r], b as [|n s]; cbn [has mul]; intros A B; subst; try ring.
  intros (F & M & P)%padded_spec. split; auto. pose proof (sum_rounds _ _ F) as (F1 & F2 & _).
  pose proof (product_rounds _ _ F1) as (F3 & [_ Y]%B & _). pose proof (product_rounds _ _ F2) as ([_ X]%A & _).
  apply product_rounds in M as (_ & _ & _ & M).
  set (error := (Rabs (real m) + real r) * real s + real r * Rabs (real n)).
  pose proof (Rle_trans _ _ _ (Rabs_pos _) X) as Rr. pose proof (Rle_trans _ _ _ (Rabs_pos _) Y) as Rs.
  pose proof (Rabs_pos (real m)). pose proof (Rabs_pos (real n)).
  assert (E : Rabs (x * y - real m * real n) <= error).
  { replace (_ - _) with ((real m + (x - real m)) * (y - real n) + (x - real m) * real n) by ring.
    apply (Rle_trans _ _ _ (Rabs_triang _ _)). rewrite !Rabs_mult. pose proof (Rabs_triang (real m) (x - real m)).
    apply Rplus_le_compat; apply Rmult_le_compat; auto using Rabs_pos; lra. }
  pose proof (sum_below _ _ F3) as P3. pose proof (product_below _ _ F2) as P2. rewrite (proj2 (abs_exact m)) in P3.
  rewrite (proj2 (abs_exact n)) in P2.
  destruct P3 as [? L]; auto. destruct P2; auto. destruct (product_below _ _ F1); auto.
  destruct (sum_below _ _ F); auto.
  apply (Rmult_le_compat_r _ _ _ Rs) in L.
  assert (0 <= (Rabs (real m) + real r) * real s /\ 0 <= real r * Rabs (real n)) by nra.
  eapply Rle_trans; [|apply (P error (real m * real n)); unfold error; lra]. apply Rabs_le_between in E.
  pose proof (proj1 (Rabs_le_between (real (m * n) - real m * real n) _) (Rle_refl _)). apply Rabs_le. lra.
Qed.

Lemma has_spread a x : covers a x -> has (spread a) x.
Proof.
  intros (b & B & L). destruct a as [|m r]; cbn [has spread] in *; [apply Rabs_le_between in L; lra|].
  intros (F & ? & P)%padded_spec. split; auto. pose proof (sum_rounds _ _ F) as (_ & [_ X%Rabs_le_between]%B & _).
  pose proof (sum_below _ _ F) as S. rewrite (proj2 (abs_exact _)) in S. pose proof (Rabs_pos (real m)).
  pose proof (Rle_abs (real m)). destruct S; [lra..|].
  eapply Rle_trans; [|apply (P (Rabs (real m) + real r) (real 0)); [lra..|apply no_rounding]].
  rewrite (proj2 zero_exact), !Rminus_0_r, Rabs_R0. lra.
Qed.

Lemma positive_spec a x : is_positive a = true -> has a x -> 0 < x.
Proof.
  destruct a as [|m r]; [discriminate|]. intros [F L]%less_exact A. destruct (A F) as [?%L ?%Rabs_le_between].
  pose proof (Rle_abs (real r)). lra.
Qed.

Lemma covers_size a x : has a x -> covers (size a) x.
Proof. exists (Rabs x). split; [now apply has_size|lra]. Qed.

Lemma covers_zero : covers Zero 0.
Proof. exists 0. rewrite Rabs_R0. split; [apply has_zero|lra]. Qed.

Lemma covers_add a b x y : covers a x -> covers b y -> covers (add a b) (x + y).
Proof.
  intros (p & ? & ?) (q & ? & ?). exists (p + q). pose proof (Rabs_triang x y). split; [now apply has_add|lra].
Qed.

Lemma covers_mul a b x y : covers a x -> covers b y -> covers (mul a b) (x * y).
Proof.
  intros (p & ? & ?) (q & ? & ?). exists (p * q). rewrite Rabs_mult.
  split; [now apply has_mul|apply Rmult_le_compat; auto using Rabs_pos].
Qed.

Lemma covers_less a x y : covers a x -> Rabs y <= Rabs x -> covers a y.
Proof. intros (p & ? & ?) ?. exists p. split; auto. lra. Qed.

Lemma covers_shrunk a x e : covers a x -> -1 <= e <= 1 -> covers a (x * e).
Proof. intros C E%(Rabs_le e 1). apply (covers_less _ _ _ C). rewrite Rabs_mult. pose proof (Rabs_pos x). nra. Qed.

(** It holds x e for each member x and each e in [-1, 1]. *)
Definition shaken (a : range) : range := spread (size a).

Lemma has_shaken a x e : has a x -> -1 <= e <= 1 -> has (shaken a) (x * e).
Proof. intros. now apply has_spread, covers_shrunk; [apply covers_size|]. Qed.

Lemma has_within a x y : has a x -> Rabs y <= Rabs x -> has (shaken a) y.
Proof. intros. now apply has_spread, (covers_less _ x); [apply covers_size|]. Qed.

Definition sub (a b : range) : range := add a (negate b).

Lemma has_sub a b x y : has a x -> has b y -> has (sub a b) (x - y).
Proof. intros. now apply has_add, has_neg. Qed.

Create HintDb enclose discriminated.
#[export] Hint Resolve has_zero has_anything has_unit has_float has_add has_mul has_neg has_sub has_size has_spread
  covers_size covers_zero covers_add covers_mul : enclose.
#[global] Opaque has anything unity of_float add mul negate sub size spread shaken is_positive is_zero middle doubt
  extent.

Ltac enclose := eauto 24 with enclose.

(** With a guess y and e = 1 - x y, the inverse of x is y + y e / (1 - e). *)
Definition reciprocal (a : range) : range :=
  let y := of_float (1 / middle a) in
  let e := sub unity (mul a y) in
  let twice := add (size e) (size e) in
  if is_positive (sub unity twice) then add y (spread (mul (size y) twice)) else anything.

Lemma has_reciprocal a x : has a x -> has (reciprocal a) (/ x).
Proof.
  intros A. unfold reciprocal. cbv zeta. destruct is_positive eqn:P; [|enclose].
  set (y := real (1 / middle a)). set (e := 1 - x * y).
  assert (L : 0 < 1 - (Rabs e + Rabs e)) by (apply (positive_spec _ _ P); unfold e, y; enclose).
  assert (x <> 0) by (intros Z; unfold e in L; rewrite Z, Rmult_0_l, Rminus_0_r, Rabs_R1 in L; lra).
  apply has_eq with (y + e * / x); [|unfold e; now field]. apply has_add, has_spread; [apply has_float|].
  exists (Rabs y * (Rabs e + Rabs e)). split; [unfold e, y; enclose|].
  replace y with ((1 - e) * / x) at 1 by (unfold e; now field). rewrite !Rabs_mult.
  pose proof (Rabs_triang_inv 1 e) as T. rewrite Rabs_R1 in T.
  pose proof (Rmult_le_pos _ _ (Rabs_pos e) (Rabs_pos (/ x))). nra.
Qed.

Fixpoint of_positive (p : positive) : range :=
  match p with
  | xH => unity
  | xO q => let a := of_positive q in add a a
  | xI q => let a := of_positive q in add (add a a) unity
  end.

Definition of_Z (n : Z) : range :=
  match n with Z0 => Zero | Zpos p => of_positive p | Zneg p => negate (of_positive p) end.

Definition of_nat (n : nat) : range := of_Z (Z.of_nat n).
Definition of_Q (q : Q) : range := mul (of_Z (Qnum q)) (reciprocal (of_positive (Qden q))).
Definition half : range := reciprocal (of_Z 2).

Lemma has_positive p : has (of_positive p) (IZR (Zpos p)).
Proof.
  induction p; cbn [of_positive]; cbv zeta; [rewrite Pos2Z.inj_xI|rewrite Pos2Z.inj_xO|enclose];
    rewrite ?plus_IZR, mult_IZR; (eapply has_eq; [enclose|ring]).
Qed.

Lemma has_Z n : has (of_Z n) (IZR n).
Proof. destruct n; [apply has_zero|apply has_positive|apply (has_neg _ _ (has_positive p))]. Qed.

Lemma has_nat n : has (of_nat n) (INR n).
Proof. rewrite INR_IZR_INZ. apply has_Z. Qed.

Lemma has_Q q : has (of_Q q) (Q2R q).
Proof. apply has_mul, has_reciprocal, has_positive. apply has_Z. Qed.

Lemma has_half : has half (/ 2).
Proof. apply has_reciprocal, (has_Z 2). Qed.

#[export] Hint Resolve has_reciprocal has_nat has_Q has_half : enclose.
#[global] Opaque reciprocal of_nat of_Q half.

Fixpoint zip {T} (op : T -> T -> T) (v w : list T) : list T :=
  match v, w with a :: v', b :: w' => op a b :: zip op v' w' | [], _ => w | _, [] => v end.

Fixpoint add_up {T} (f : T -> range) (v : list T) : range :=
  match v with [] => Zero | a :: v' => add (f a) (add_up f v') end.
