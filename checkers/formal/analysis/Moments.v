(** The integrals of t^j exp(-a t) over [0, 1], and their kin. *)

From CutDensity Require Export Integrals.

Definition moment (j : nat) (a : R) : R := integral (fun t => t ^ j * exp (- (a * t))) 0 1.

Lemma moment_is j a : is_RInt (fun t => t ^ j * exp (- (a * t))) 0 1 (moment j a).
Proof. apply integral_is, integrable_continuous. intros t. apply derivable_continuous. now auto_derive. Qed.

Lemma moment_range j a : 0 <= moment j a <= 1 + exp (- a).
Proof.
  assert (H : forall t, 0 < t < 1 -> 0 <= t ^ j * exp (- (a * t)) <= 1 + exp (- a)).
  { intros t Ht. assert (0 <= t ^ j <= 1) by (induction j; simpl; nra).
    pose proof (exp_pos (- (a * t))). pose proof (exp_pos (- a)). pose proof exp_0.
    assert (exp (- (a * t)) <= exp 0 \/ exp (- (a * t)) <= exp (- a)) as [].
    { destruct (Rle_dec 0 a); [left|right]; apply exp_le; nra. }
    all: nra. }
  pose proof (is_RInt_le _ _ _ _ _ _ Rle_0_1 (integral_const 0 1 0) (moment_is j a)) as L.
  pose proof (is_RInt_le _ _ _ _ _ _ Rle_0_1 (moment_is j a) (integral_const 0 1 (1 + exp (- a)))) as U.
  lapply L; [|apply H]. lapply U; [|apply H]. lra.
Qed.

Lemma integral_primitive (f df : R -> R) a b :
  (forall t, is_derive f t (df t)) -> (forall t, ex_derive df t) -> is_RInt df a b (f b - f a).
Proof. intros D C. apply (is_RInt_derive f df); auto. intros t _. apply (ex_derive_continuous df), C. Qed.

Lemma moment_first a : a * moment 0 a = 1 - exp (- a).
Proof.
  rewrite <- (integral_value _ _ _ _ (integral_scale _ _ _ a _ (moment_is 0 a))). apply integral_value.
  eapply integral_eq; [apply (integral_primitive (fun t => - exp (- (a * t))) (fun t => a * exp (- (a * t))))| |].
  1, 2: intros t; auto_derive; auto; ring.
  - intros; simpl; ring.
  - rewrite Rmult_1_r, Rmult_0_r, Ropp_0, exp_0. ring.
Qed.

Lemma moment_next j a : INR (S j) * moment j a = a * moment (S j) a + exp (- a).
Proof.
  pose proof (integral_plus _ _ _ _ _ _ (integral_scale _ _ _ (INR (S j)) _ (moment_is j a))
                (integral_scale _ _ _ (- a) _ (moment_is (S j) a))) as H.
  apply integral_value in H. erewrite integral_value in H.
  2:{ apply (integral_primitive (fun t => t ^ S j * exp (- (a * t)))); intros t; auto_derive; auto. simpl. ring. }
  rewrite pow1, Rmult_1_r in H. change (0 ^ S j) with (0 * 0 ^ j) in H. lra.
Qed.

Lemma moment_derive j a : is_derive (moment j) a (- moment (S j) a).
Proof.
  assert (D : forall u t, Derive (fun z => t ^ j * exp (- (z * t))) u = -1 * (t ^ S j * exp (- (u * t)))).
  { intros. apply is_derive_unique. auto_derive; auto. simpl. ring. }
  eapply derive_eq; [apply (is_derive_RInt_param (fun a t => t ^ j * exp (- (a * t))))|].
  - apply filter_forall. intros. now auto_derive.
  - intros t _. eapply continuity_2d_pt_ext; [intros; symmetry; apply D|].
    apply continuity_2d_pt_mult; [apply continuity_2d_pt_const|]. apply continuity_2d_pt_mult.
    + apply (continuity_1d_2d_pt_comp (fun t => t ^ S j) (fun _ t => t)); [|apply continuity_2d_pt_id2].
      apply derivable_continuous. now auto_derive.
    + apply (continuity_1d_2d_pt_comp (fun t => exp (- t)) (fun u t => u * t)).
      * apply derivable_continuous. now auto_derive.
      * apply continuity_2d_pt_mult; [apply continuity_2d_pt_id1|apply continuity_2d_pt_id2].
  - apply filter_forall. intros. eexists. apply moment_is.
  - apply integral_value. eapply integral_eq; [apply (integral_scale _ _ _ (-1) _ (moment_is (S j) a))| |ring].
    intros. now rewrite D.
Qed.

(** The same with a product of factors A - t B in the integrand. *)
Fixpoint weighted_moment (factors : list (R * R)) (a : R) (j : nat) : R :=
  match factors with
  | [] => moment j a
  | (A, B) :: rest => A * weighted_moment rest a j - B * weighted_moment rest a (S j)
  end.

Lemma weighted_moment_is factors a j :
  is_RInt (fun t => t ^ j * exp (- (a * t)) * product (fun p => fst p - t * snd p) factors) 0 1
    (weighted_moment factors a j).
Proof.
  revert j. induction factors as [|[A B] rest IH]; intros j; simpl.
  - eapply integral_eq; [apply (moment_is j a)|intros; simpl; ring|reflexivity].
  - eapply integral_eq.
    + apply (integral_plus _ _ _ _ _ _ (integral_scale _ _ _ A _ (IH j)) (integral_scale _ _ _ (- B) _ (IH (S j)))).
    + intros; simpl; ring.
    + ring.
Qed.

(** From [low] on, each f j is nonnegative and has the derivative - f (j+1). *)
Definition alternating (f : nat -> R -> R) (low : R) : Prop :=
  forall j x, low <= x -> 0 <= f j x /\ is_derive (f j) x (- f (S j) x).

Lemma moment_alternating low : alternating moment low.
Proof. split; [apply moment_range|apply moment_derive]. Qed.

Lemma exp_alternating low : alternating (fun _ x => exp (- x)) low.
Proof. split; [left; apply exp_pos|]. auto_derive; auto. ring. Qed.

(** The moments over [0, infinity): j! / a^(j+1). *)
Fixpoint endless_moment (j : nat) (a : R) : R :=
  match j with O => / a | S i => INR (S i) * endless_moment i a * / a end.

Lemma endless_alternating low : 0 < low -> alternating endless_moment low.
Proof.
  intros L j x H. assert (X : 0 < / x) by (apply Rinv_0_lt_compat; lra). induction j as [|j [P D]].
  - split; [simpl; lra|]. simpl. auto_derive; [lra|]. field. lra.
  - split; [cbn [endless_moment]; pose proof (pos_INR (S j)); repeat apply Rmult_le_pos; lra|].
    cbn [endless_moment] in *. rewrite (S_INR (S j)). set (n := INR (S j)) in *.
    auto_derive; [repeat split; [eexists; apply D|lra]|].
    rewrite (is_derive_unique (fun x : R => endless_moment j x) _ _ D). field. lra.
Qed.

Lemma alternating_taylor f low j c x :
  alternating f low -> low <= c -> low <= x ->
  Rabs (f j x - (f j c - f (1 + j)%nat c * (x - c) + f (2 + j)%nat c * / 2 * ((x - c) * (x - c))))
  <= Rabs (f (3 + j)%nat low * / 6 * ((x - c) * (x - c) * (x - c))).
Proof.
  intros A Hc Hx. cbn [Nat.add]. set (f3 := f (S (S (S j)))).
  assert (B : forall t, low <= t -> 0 <= f3 t <= f3 low).
  { intros t Ht. split; [now apply A|].
    destruct (mean_value f3 (fun s => - f (4 + j)%nat s) low t) as (s & Hs & E);
      rewrite Rmin_left, Rmax_right in * by assumption; [intros; now apply A|].
    destruct (A (4 + j)%nat s); nra. }
  assert (M : forall K, exists t w, low <= t /\ 0 <= w /\
    f j x - (f j c - f (S j) c * (x - c) + f (S (S j)) c * / 2 * ((x - c) * (x - c)))
    + K * / 6 * ((x - c) * (x - c) * (x - c)) = (K - f3 t) * w * (x - c)).
  { intros K. assert (L : low <= Rmin c x) by now apply Rmin_glb.
    destruct (mean_value
      (fun t => f j t - f (S j) t * (x - t) + f (S (S j)) t * / 2 * (x - t) ^ 2 - K * / 6 * (x - t) ^ 3)
      (fun t => (K - f3 t) * ((x - t) ^ 2 / 2)) c x) as (t & Ht & E).
    - intros t Ht. assert (D : forall i, is_derive (fun s : R => f i s) t (- f (S i) t)) by (intros; apply A; lra).
      auto_derive; [repeat split; eexists; apply D|]. rewrite !(is_derive_unique _ _ _ (D _)). unfold f3. field.
    - exists t, ((x - t) ^ 2 / 2). pose proof (pow2_ge_0 (x - t)). repeat split; lra. }
  destruct (M 0) as (t & w & Ht%B & Hw & E), (M (f3 low)) as (t' & w' & Ht'%B & Hw' & E').
  assert (0 <= f3 t * w) by nra. assert (0 <= (f3 low - f3 t') * w') by nra.
  set (e := f j x - _) in *. set (d := x - c) in *.
  replace (f3 low * / 6 * (d * d * d)) with ((f3 t * w + (f3 low - f3 t') * w') * d) by lra.
  replace e with (- (f3 t * w * d)) by lra. rewrite Rabs_Ropp, !(Rabs_mult _ d).
  apply Rmult_le_compat_r; [apply Rabs_pos|]. rewrite !Rabs_pos_eq; lra.
Qed.
