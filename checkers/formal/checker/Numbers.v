(** Intervals of primitive floats, from the Interval library, with an exact zero that costs nothing. *)

From Coq Require Import Floats.
From Interval Require Import Xreal Basic Interval Float_full Primitive_ops.
From CutDensity Require Export Polynomials.
Open Scope R_scope.

Module I := FloatIntervalFull PrimitiveFloat.

Definition bits := PrimitiveFloat.PtoP 53.

Inductive range := Zero | Within (i : I.type).

Definition has (a : range) (x : R) : Prop :=
  match a with Zero => x = 0 | Within i => contains (I.convert i) (Xreal x) end.

Definition interval_of (a : range) : I.type := match a with Zero => I.zero | Within i => i end.

Definition anything : range := Within I.nai.
Definition of_Z (n : Z) : range := Within (I.fromZ bits n).
Definition of_float (f : PrimFloat.float) : range := Within (I.singleton f).
Definition add (a b : range) : range :=
  match a, b with Zero, _ => b | _, Zero => a | Within i, Within j => Within (I.add bits i j) end.
Definition mul (a b : range) : range :=
  match a, b with Within i, Within j => Within (I.mul bits i j) | _, _ => Zero end.
Definition negate (a : range) : range := match a with Zero => Zero | Within i => Within (I.neg i) end.
Definition sub (a b : range) : range := add a (negate b).
Definition size (a : range) : range := match a with Zero => Zero | Within i => Within (I.abs i) end.
Definition square (a : range) : range := Within (I.sqr bits (interval_of a)).
Definition reciprocal (a : range) : range := Within (I.inv bits (interval_of a)).
Definition decay (a : range) : range := Within (I.exp bits (interval_of (negate a))).
Definition hull (a b : range) : range := Within (I.join (interval_of a) (interval_of b)).
Definition of_Q (q : Q) : range :=
  if Z.eqb (Qnum q) 0 then Zero else mul (of_Z (Qnum q)) (reciprocal (of_Z (Zpos (Qden q)))).

Definition unity : range := of_Z 1.
Definition half : range := reciprocal (of_Z 2).
Definition sixth : range := reciprocal (of_Z 6).
Definition either_sign : range := hull (of_Z (-1)) unity.
Definition fraction : range := hull Zero unity.

Definition is_positive (a : range) : bool := match I.sign_strict (interval_of a) with Xgt => true | _ => false end.

(** Only guesses use this. *)
Definition middle (a : range) : PrimFloat.float := I.midpoint (interval_of a).

Lemma has_eq a x y : has a x -> x = y -> has a y.
Proof. congruence. Qed.

Lemma has_interval a x : has a x -> contains (I.convert (interval_of a)) (Xreal x).
Proof. destruct a; auto. intros ->. unfold interval_of. rewrite I.zero_correct. simpl. lra. Qed.

Lemma has_zero : has Zero 0.
Proof. reflexivity. Qed.

Lemma zero_only x : has Zero x -> x = 0.
Proof. auto. Qed.

Lemma has_anything x : has anything x.
Proof. unfold has, anything. now rewrite I.nai_correct. Qed.

Lemma has_Z n : has (of_Z n) (IZR n).
Proof. apply I.fromZ_correct. Qed.

Lemma has_float f : exists x, has (of_float f) x.
Proof. eexists. apply I.singleton_correct. Qed.

Lemma has_add a b x y : has a x -> has b y -> has (add a b) (x + y).
Proof.
  destruct a, b; cbn [has add]; intros A B; subst; rewrite ?Rplus_0_l, ?Rplus_0_r; auto.
  apply (I.add_correct _ _ _ _ _ A B).
Qed.

Lemma has_mul a b x y : has a x -> has b y -> has (mul a b) (x * y).
Proof. destruct a, b; cbn [has mul]; intros A B; subst; try ring. apply (I.mul_correct _ _ _ _ _ A B). Qed.

Lemma has_neg a x : has a x -> has (negate a) (- x).
Proof. destruct a; cbn [has negate]; [lra|apply (I.neg_correct _ (Xreal x))]. Qed.

Lemma has_sub a b x y : has a x -> has b y -> has (sub a b) (x - y).
Proof. intros. now apply has_add, has_neg. Qed.

Lemma has_size a x : has a x -> has (size a) (Rabs x).
Proof. destruct a; cbn [has size]; [intros ->; apply Rabs_R0|apply (I.abs_correct _ (Xreal x))]. Qed.

Lemma has_square a x : has a x -> has (square a) (x * x).
Proof. intros A%has_interval. exact (I.sqr_correct bits _ _ A). Qed.

Lemma has_reciprocal a x : has a x -> has (reciprocal a) (/ x).
Proof.
  intros A%has_interval%(I.inv_correct bits). cbn [has reciprocal]. destruct (I.convert (I.inv _ _)); [easy|].
  unfold Xinv, Xinv' in A. now destruct (is_zero x).
Qed.

Lemma has_decay a x : has a x -> has (decay a) (exp (- x)).
Proof. intros A%has_neg%has_interval. exact (I.exp_correct bits _ _ A). Qed.

Lemma has_hull a b x y z : has a x -> has b y -> x <= z <= y -> has (hull a b) z.
Proof. intros A%has_interval B%has_interval. apply contains_connected; apply I.join_correct; auto. Qed.

Lemma has_Q q : has (of_Q q) (Q2R q).
Proof.
  unfold of_Q, Q2R. destruct (Z.eqb_spec (Qnum q) 0) as [->|]; [apply Rmult_0_l|].
  apply has_mul, has_reciprocal; apply has_Z.
Qed.

Lemma has_unit : has unity 1.
Proof. apply (has_Z 1). Qed.

Lemma has_half : has half (/ 2).
Proof. apply has_reciprocal, (has_Z 2). Qed.

Lemma has_sixth : has sixth (/ 6).
Proof. apply has_reciprocal, (has_Z 6). Qed.

Lemma has_either_sign x : -1 <= x <= 1 -> has either_sign x.
Proof. apply has_hull; [apply (has_Z (-1))|apply has_unit]. Qed.

Lemma has_fraction x : 0 <= x <= 1 -> has fraction x.
Proof. apply has_hull; [apply has_zero|apply has_unit]. Qed.

Lemma positive_spec a x : is_positive a = true -> has a x -> 0 < x.
Proof.
  unfold is_positive. intros H A%has_interval. pose proof (I.sign_strict_correct (interval_of a)) as S.
  destruct (I.sign_strict _); try discriminate. apply (S _ A).
Qed.

Create HintDb enclose discriminated.
#[export] Hint Resolve has_zero has_anything has_add has_mul has_neg has_sub has_size has_square has_reciprocal
    has_decay
  has_Q has_unit has_half has_sixth : enclose.
#[global] Opaque has anything of_Z of_float add mul negate sub size square reciprocal decay hull of_Q unity half sixth
  either_sign fraction is_positive middle.

Ltac enclose := eauto 24 with enclose.

(** Some member of a is at least x, at most x, or at least |x|. *)
Definition above (a : range) (x : R) : Prop := exists b, has a b /\ x <= b.
Definition below (a : range) (x : R) : Prop := exists b, has a b /\ b <= x.
Definition covers (a : range) (x : R) : Prop := above a (Rabs x).

Lemma covers_size a x : has a x -> covers (size a) x.
Proof. exists (Rabs x). split; [enclose|lra]. Qed.

Lemma covers_zero : covers Zero 0.
Proof. exists 0. rewrite Rabs_R0. split; [enclose|lra]. Qed.

Lemma covers_add a b x y : covers a x -> covers b y -> covers (add a b) (x + y).
Proof. intros (p & ? & ?) (q & ? & ?). exists (p + q). pose proof (Rabs_triang x y). split; [enclose|lra]. Qed.

Lemma covers_mul a b x y : covers a x -> covers b y -> covers (mul a b) (x * y).
Proof.
  intros (p & ? & ?) (q & ? & ?). exists (p * q). rewrite Rabs_mult.
  split; [enclose|apply Rmult_le_compat; auto using Rabs_pos].
Qed.

Lemma covers_less a x y : covers a x -> Rabs y <= Rabs x -> covers a y.
Proof. intros (p & ? & ?) ?. exists p. split; auto. lra. Qed.

Lemma covers_shrunk a x e : covers a x -> -1 <= e <= 1 -> covers a (x * e).
Proof. intros C E%(Rabs_le e 1). apply (covers_less _ _ _ C). rewrite Rabs_mult. pose proof (Rabs_pos x). nra. Qed.

Definition spread (a : range) : range := mul either_sign a.

Lemma has_spread a x : covers a x -> has (spread a) x.
Proof.
  intros (b & B & L%Rabs_le_between). destruct (between_ends _ _ _ L) as (t & ? & ->).
  apply has_eq with ((2 * t - 1) * b); [|ring]. apply has_mul; auto. apply has_either_sign. lra.
Qed.

#[export] Hint Resolve covers_size covers_zero covers_add covers_mul has_spread : enclose.
#[global] Opaque spread.
