(** Polynomials with rational coefficients, in ascending powers, and an exact test that one is nonnegative. *)

From Coq Require Export QArith Qreals.
From CutDensity Require Export Integrals.
Open Scope R_scope.

Definition polynomial := list Q.

Fixpoint evaluate (p : polynomial) (x : R) : R := match p with [] => 0 | c :: rest => Q2R c + x * evaluate rest x end.

Definition qadd (a b : Q) : Q := Qred (a + b).

Lemma Q2R_qadd a b : Q2R (qadd a b) = Q2R a + Q2R b.
Proof. rewrite <- Q2R_plus. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_one : Q2R 1 = 1.
Proof. unfold Q2R. simpl. lra. Qed.

#[export] Hint Rewrite Q2R_qadd Q2R_plus Q2R_minus Q2R_mult Q2R_opp Q2R_zero Q2R_one : to_reals.

Lemma Qle_real a b : reflect (Q2R a <= Q2R b) (Qle_bool a b).
Proof. apply iff_reflect. rewrite Qle_bool_iff. split; [apply Rle_Qle|apply Qle_Rle]. Qed.

Lemma Qeq_real a b : Qeq_bool a b = true -> Q2R a = Q2R b.
Proof. intros H. now apply Qeq_eqR, Qeq_bool_eq. Qed.

Definition Qlt_bool (a b : Q) : bool := negb (Qle_bool b a).

Lemma Qlt_real a b : reflect (Q2R a < Q2R b) (Qlt_bool a b).
Proof. unfold Qlt_bool. destruct (Qle_real b a); constructor; lra. Qed.

Definition qsum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a => qadd (f a)) 0%Q l.

Lemma Q2R_qsum {A} (f : A -> Q) l : Q2R (qsum f l) = sum (fun a => Q2R (f a)) l.
Proof. induction l; simpl; autorewrite with to_reals; congruence. Qed.

Fixpoint evaluate_exactly (p : polynomial) (x : Q) : Q :=
  match p with [] => 0%Q | c :: rest => qadd c (x * evaluate_exactly rest x) end.

Lemma Q2R_evaluate p x : Q2R (evaluate_exactly p x) = evaluate p (Q2R x).
Proof. induction p; simpl; autorewrite with to_reals; congruence. Qed.

Fixpoint padd (p q : polynomial) : polynomial :=
  match p, q with a :: p', b :: q' => qadd a b :: padd p' q' | [], _ => q | _, [] => p end.

Definition pscale (c : Q) (p : polynomial) : polynomial := map (Qmult c) p.

Fixpoint pmul (p q : polynomial) : polynomial :=
  match p with [] => [] | a :: rest => padd (pscale a q) (0%Q :: pmul rest q) end.

Fixpoint compose (p q : polynomial) : polynomial :=
  match p with [] => [] | [a] => [a] | a :: rest => padd [a] (pmul q (compose rest q)) end.

(** The coefficients times n, n + 1, ... *)
Fixpoint times_from (n : positive) (p : polynomial) : polynomial :=
  match p with [] => [] | a :: rest => ((Zpos n # 1) * a)%Q :: times_from (Pos.succ n) rest end.

Definition derivative (p : polynomial) : polynomial := times_from 1 (tl p).

Lemma evaluate_add p q x : evaluate (padd p q) x = evaluate p x + evaluate q x.
Proof. revert q. induction p; intros [|b q]; simpl; rewrite ?IHp, ?Q2R_qadd; ring. Qed.

Lemma evaluate_scale c p x : evaluate (pscale c p) x = Q2R c * evaluate p x.
Proof. induction p; simpl; rewrite ?IHp, ?Q2R_mult; ring. Qed.

Lemma evaluate_mul p q x : evaluate (pmul p q) x = evaluate p x * evaluate q x.
Proof. induction p; simpl; [ring|]. rewrite evaluate_add, evaluate_scale. simpl. rewrite IHp, Q2R_zero. ring. Qed.

Lemma evaluate_compose p q x : evaluate (compose p q) x = evaluate p (evaluate q x).
Proof.
  induction p as [|a p IH]; [easy|]. cbn [compose]. destruct p; [simpl; ring|].
  rewrite evaluate_add, evaluate_mul, IH. simpl. ring.
Qed.

Lemma evaluate_derive p x : is_derive (evaluate p) x (evaluate (derivative p) x).
Proof.
  induction p as [|a p IH]; [simpl; now auto_derive|].
  apply derive_eq with (evaluate p x + x * evaluate (derivative p) x).
  - cbn [evaluate]. auto_derive; [eexists; apply IH|].
    rewrite (is_derive_unique (fun x : R => evaluate p x) _ _ IH). ring.
  - assert (Next : forall q n, evaluate (times_from (Pos.succ n) q) x = evaluate (times_from n q) x + evaluate q x).
    { induction q as [|b q E]; intros n; cbn [times_from evaluate]; [ring|]. rewrite E, !Q2R_mult, Pos2Z.inj_succ.
      unfold Q2R at 1 3. cbn [Qnum Qden]. rewrite succ_IZR. field. }
    unfold derivative. destruct p; cbn [tl times_from evaluate]; [ring|]. rewrite Next, Q2R_mult, Q2R_one. ring.
Qed.

Definition same (p q : polynomial) : bool := all (fun c => Qeq_bool c 0) (padd p (pscale (- (1)) q)).

Lemma same_spec p q x : same p q = true -> evaluate p x = evaluate q x.
Proof.
  unfold same. intros H. enough (E : evaluate (padd p (pscale (- (1)) q)) x = 0).
  { rewrite evaluate_add, evaluate_scale, Q2R_opp, Q2R_one in E. lra. }
  induction (padd p _) as [|c r IH]; simpl in *; auto. destruct (Qeq_bool c 0) eqn:E; [|easy].
  rewrite (Qeq_real _ _ E), Q2R_zero, IH by assumption. ring.
Qed.

(** A lower bound on [0, 1]. Near a root at 0 it does not fall below 0 where the polynomial does not. *)
Fixpoint floor_of (p : polynomial) : Q :=
  match p with [] => 0%Q | c :: rest => let m := floor_of rest in if Qle_bool 0 m then c else qadd c m end.

Lemma floor_spec p t : 0 <= t <= 1 -> Q2R (floor_of p) <= evaluate p t.
Proof.
  intros H. induction p; simpl; [|destruct (Qle_real 0 (floor_of p))]; autorewrite with to_reals in *; nra.
Qed.

Definition nonneg_from (p : polynomial) (a b : Q) : bool := Qle_bool 0 (floor_of (compose p [a; qadd b (- a)])).

Lemma nonneg_from_spec p a b t :
  nonneg_from p a b = true -> 0 <= t <= 1 -> 0 <= evaluate p (Q2R a + t * (Q2R b - Q2R a)).
Proof.
  unfold nonneg_from. intros H%(reflect_iff _ _ (Qle_real _ _)) Ht. rewrite Q2R_zero in H.
  eapply Rle_trans, Rle_trans; [apply H|apply floor_spec, Ht|]. rewrite evaluate_compose. right. f_equal.
  simpl. autorewrite with to_reals. ring.
Qed.

Fixpoint nonneg_on (depth : nat) (p : polynomial) (a b : Q) : bool :=
  if nonneg_from p a b then true else if nonneg_from p b a then true else
  match depth with
  | O => false
  | S less => let m := Qred ((a + b) * (1 # 2)) in if nonneg_on less p a m then nonneg_on less p m b else false
  end.

Lemma between_ends a b x : a <= x <= b -> exists t, 0 <= t <= 1 /\ x = a + t * (b - a).
Proof.
  intros H. destruct (Req_dec a b); [exists 0; lra|]. exists ((x - a) / (b - a)).
  assert ((x - a) / (b - a) * (b - a) = x - a) by (field; lra). assert (a < b) by lra. nra.
Qed.

Lemma nonneg_on_spec depth p a b x : nonneg_on depth p a b = true -> Q2R a <= x <= Q2R b -> 0 <= evaluate p x.
Proof.
  revert a b. induction depth as [|less IH]; intros a b H Hx; destruct (between_ends _ _ _ Hx) as (t & Ht & E);
    cbn [nonneg_on] in H.
  all: destruct (nonneg_from p a b) eqn:L; [rewrite E; now apply nonneg_from_spec|].
  all: destruct (nonneg_from p b a) eqn:U;
    [replace x with (Q2R b + (1 - t) * (Q2R a - Q2R b)) by lra; apply nonneg_from_spec; auto; lra|try easy].
  set (m := Qred _) in H. destruct (nonneg_on less p a m) eqn:M; [|easy].
  destruct (Rle_dec x (Q2R m)); [apply (IH a m)|apply (IH m b)]; auto; lra.
Qed.

(** A polynomial that touches 0 inside the range needs a hint (s, g) that writes it as s * s * g. *)
Definition nonneg (hints : list (polynomial * polynomial)) (p : polynomial) (a b : Q) : bool :=
  if some (fun '(s, g) => if same p (pmul (pmul s s) g) then nonneg_on 200 g a b else false) hints then true
  else nonneg_on 200 p a b.

Lemma nonneg_spec hints p a b x : nonneg hints p a b = true -> Q2R a <= x <= Q2R b -> 0 <= evaluate p x.
Proof.
  unfold nonneg. destruct (some _ _) eqn:E; [intros _ Hx|apply nonneg_on_spec].
  apply some_spec in E as ([s g] & _ & E). destruct (same _ _) eqn:S; [|easy].
  rewrite (same_spec _ _ x S), !evaluate_mul. apply Rmult_le_pos; [nra|]. now apply (nonneg_on_spec _ _ _ _ _ E).
Qed.
