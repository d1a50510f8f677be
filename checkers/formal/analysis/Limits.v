(** Limits and difference quotients as a step s falls to 0. *)

From CutDensity Require Export Polynomials Moments.

Definition near (P : R -> Prop) : Prop := exists d, 0 < d /\ forall s, 0 < s < d -> P s.

Lemma near_below d : 0 < d -> near (fun s => s < d).
Proof. intros H. exists d. now split. Qed.

Lemma near_weaken {P Q : R -> Prop} : near P -> (forall s, 0 < s -> P s -> Q s) -> near Q.
Proof. intros (d & ? & H) W. exists d. split; auto. intros s Hs. apply W, H; lra. Qed.

Lemma near_always (P : R -> Prop) : (forall s, 0 < s -> P s) -> near P.
Proof. intros H. apply (near_weaken (near_below 1 Rlt_0_1)). auto. Qed.

Lemma near_both {P Q} : near P -> near Q -> near (fun s => P s /\ Q s).
Proof.
  intros (d & ? & HP) (e & ? & HQ). exists (Rmin d e). split; [cases; lra|].
  intros s Hs. split; [apply HP|apply HQ]; revert Hs; cases; lra.
Qed.

Lemma near_all {A} (P : A -> R -> Prop) l :
  (forall a, In a l -> near (P a)) -> near (fun s => forall a, In a l -> P a s).
Proof.
  induction l as [|b l IH]; intros H; [now apply near_always|].
  apply (near_weaken (near_both (H b (in_eq _ _)) (IH (fun a Ha => H a (in_cons _ _ _ Ha))))).
  intros s _ [] a [<-|]; auto.
Qed.

Definition tends (f : R -> R) (v : R) : Prop := forall e, 0 < e -> near (fun s => Rabs (f s - v) < e).

Lemma tends_limit f v : tends f v <-> limit1_in f (Rlt 0) v 0.
Proof.
  unfold limit1_in, limit_in. simpl. unfold R_dist.
  split; intros H e He; destruct (H e He) as (d & ? & D); exists d; split; auto; intros s [? Hs]; apply D;
    rewrite Rminus_0_r, Rabs_pos_eq in *; lra.
Qed.

Lemma tends_eq f g v w : tends f v -> near (fun s => f s = g s) -> v = w -> tends g w.
Proof. intros H E <- e He. apply (near_weaken (near_both (H e He) E)). now intros s _ [? <-]. Qed.

Lemma tends_const c : tends (fun _ => c) c.
Proof. intros e He. apply near_always. intros. now rewrite Rminus_eq_0, Rabs_R0. Qed.

Lemma tends_step : tends (fun s => s) 0.
Proof. apply tends_limit, lim_x. Qed.

Lemma tends_plus f g v w : tends f v -> tends g w -> tends (fun s => f s + g s) (v + w).
Proof. rewrite !tends_limit. apply limit_plus. Qed.

Lemma tends_minus f g v w : tends f v -> tends g w -> tends (fun s => f s - g s) (v - w).
Proof. rewrite !tends_limit. apply limit_minus. Qed.

Lemma tends_mult f g v w : tends f v -> tends g w -> tends (fun s => f s * g s) (v * w).
Proof. rewrite !tends_limit. apply limit_mul. Qed.

Lemma tends_sum {A} (f : R -> A -> R) v l :
  (forall a, tends (fun s => f s a) (v a)) -> tends (fun s => sum (f s) l) (sum v l).
Proof. intros H. induction l; simpl; auto using tends_const, tends_plus. Qed.

Lemma tends_product {A} (f : R -> A -> R) v l :
  (forall a, tends (fun s => f s a) (v a)) -> tends (fun s => product (f s) l) (product v l).
Proof. intros H. induction l; simpl; auto using tends_const, tends_mult. Qed.

Lemma tends_evaluate p f v : tends f v -> tends (fun s => evaluate p (f s)) (evaluate p v).
Proof. intros H. induction p; simpl; auto using tends_const, tends_plus, tends_mult. Qed.

(** Both [low] and [high] tend to v, and their difference is about d times the step. *)
Definition moves (low high : R -> R) (v d : R) : Prop :=
  tends low v /\ tends (fun s => (high s - low s) / s) d.

Ltac same_near := apply near_always; intros; cbv beta; field; lra.

Lemma moves_high {low high v d} : moves low high v d -> tends high v.
Proof.
  intros [L D]. eapply tends_eq; [apply (tends_plus _ _ _ _ L (tends_mult _ _ _ _ tends_step D))|same_near|ring].
Qed.

Lemma moves_eq low high low' high' v d v' d' :
  moves low high v d -> near (fun s => low s = low' s /\ high s = high' s) -> v = v' -> d = d' ->
    moves low' high' v' d'.
Proof.
  intros [L D] E <- <-. split; [apply (tends_eq _ _ _ _ L)|apply (tends_eq _ _ _ _ D)]; auto; apply (near_weaken E);
    intros s _ []; congruence.
Qed.

Lemma moves_still f v : tends f v -> moves f f v 0.
Proof. split; auto. eapply tends_eq; [apply (tends_const 0)|same_near|easy]. Qed.

Lemma moves_plus {l h v d l' h' v' d'} :
  moves l h v d -> moves l' h' v' d' -> moves (fun s => l s + l' s) (fun s => h s + h' s) (v + v') (d + d').
Proof.
  intros [L D] [L' D']. split; [now apply tends_plus|].
  eapply tends_eq; [apply (tends_plus _ _ _ _ D D')|same_near|easy].
Qed.

Lemma moves_mult {l h v d l' h' v' d'} :
  moves l h v d -> moves l' h' v' d' -> moves (fun s => l s * l' s) (fun s => h s * h' s) (v * v') (d * v' + v * d').
Proof.
  intros [L D] M. pose proof (moves_high M) as H. destruct M as [L' D']. split; [now apply tends_mult|].
  eapply tends_eq;
    [apply (tends_plus _ _ _ _ (tends_mult _ _ _ _ D H) (tends_mult _ _ _ _ L D'))|same_near|easy].
Qed.

Lemma moves_through (f df : R -> R) floor {l h v d} :
  floor < v -> (forall x, floor <= x -> is_derive f x (df x)) -> ex_derive df v -> moves l h v d ->
  moves (fun s => f (l s)) (fun s => f (h s)) (f v) (df v * d).
Proof.
  intros Hv D C%derivable_continuous M.
  assert (Q : forall a b, tends a v -> tends b v ->
              exists q, tends q (df v) /\ forall s, f (b s) - f (a s) = q s * (b s - a s)).
  { intros a b A B. exists (fun s => if Req_EM_T (b s) (a s) then df v else (f (b s) - f (a s)) / (b s - a s)). split.
    2:{ intros s. destruct Req_EM_T as [->|]; field. lra. }
    intros e He. destruct (C e He) as (r & Hr & Close). simpl in Close. unfold R_dist in Close.
    assert (P : 0 < Rmin r (v - floor)) by (cases; lra).
    apply (near_weaken (near_both (A _ P) (B _ P))). intros s _ [Ha%Rabs_def2 Hb%Rabs_def2].
    pose proof (Rmin_l r (v - floor)). pose proof (Rmin_r r (v - floor)). set (m := Rmin r _) in *.
    destruct Req_EM_T; [now rewrite Rminus_eq_0, Rabs_R0|].
    destruct (mean_value f df (a s) (b s)) as (t & Ht & ->); [intros t Ht; apply D; revert Ht; cases; lra|].
    replace (_ / _) with (df t) by (field; lra). destruct (Req_dec v t) as [<-|]; [now rewrite Rminus_eq_0, Rabs_R0|].
    apply Close. repeat split; auto. apply Rabs_def1; revert Ht; cases; lra. }
  pose proof (moves_high M) as H. destruct M as [L S]. split.
  - destruct (Q _ _ (tends_const v) L) as (q & T & E).
    eapply tends_eq; [apply (tends_plus _ _ _ _ (tends_const (f v))
      (tends_mult _ _ _ _ T (tends_minus _ _ _ _ L (tends_const v))))| |ring].
    apply near_always. intros. rewrite <- E. ring.
  - destruct (Q _ _ L H) as (q & T & E). eapply tends_eq; [apply (tends_mult _ _ _ _ T S)| |easy].
    apply near_always. intros. rewrite E. field. lra.
Qed.

Lemma moves_alternating f floor j {l h v d} :
  alternating f floor -> floor < v -> moves l h v d ->
  moves (fun s => f j (l s)) (fun s => f j (h s)) (f j v) (- f (S j) v * d).
Proof.
  intros A Hv. apply (moves_through (f j) (fun x => - f (S j) x) floor Hv); [intros; now apply A|].
  auto_derive. eexists. apply A. lra.
Qed.

Lemma moves_evaluate p {l h v d} :
  moves l h v d ->
  moves (fun s => evaluate p (l s)) (fun s => evaluate p (h s)) (evaluate p v) (evaluate (derivative p) v * d).
Proof. apply (moves_through _ _ (v - 1)); [lra|intros|eexists]; apply evaluate_derive. Qed.

(** For small steps, f is at most about d times the step. *)
Definition rate (f : R -> R) (d : R) : Prop := forall e, 0 < e -> near (fun s => f s <= (d + e) * s).

Lemma rate_le f g d d' : rate g d -> near (fun s => f s <= g s) -> d <= d' -> rate f d'.
Proof. intros H L ? e He. apply (near_weaken (near_both (H e He) L)). intros. nra. Qed.

Lemma rate_tends f d : tends (fun s => f s / s) d -> rate f d.
Proof.
  intros H e He. apply (near_weaken (H e He)). intros s Hs ?%Rabs_def2.
  replace (f s) with (f s / s * s) by (field; lra). nra.
Qed.

Lemma rate_moves {l h v d} w x : moves l h v d -> tends w x -> rate (fun s => (h s - l s) * w s) (d * x).
Proof. intros [_ D] W. apply rate_tends. eapply tends_eq; [apply (tends_mult _ _ _ _ D W)|same_near|easy]. Qed.

Lemma rate_zero : rate (fun _ => 0) 0.
Proof. intros e He. apply near_always. intros. nra. Qed.

Lemma rate_plus f g d d' : rate f d -> rate g d' -> rate (fun s => f s + g s) (d + d').
Proof.
  intros F G e He. assert (H : 0 < e / 2) by lra. apply (near_weaken (near_both (F _ H) (G _ H))). intros. lra.
Qed.

Lemma rate_scale c f d : 0 <= c -> rate f d -> rate (fun s => c * f s) (c * d).
Proof.
  intros [Hc| <-] F e He; [|apply near_always; intros; nra].
  apply (near_weaken (F _ (Rdiv_lt_0_compat _ _ He Hc))). intros s _ H.
  replace ((c * d + e) * s) with (c * ((d + e / c) * s)) by (field; lra). nra.
Qed.

Lemma rate_sum {A} (f : R -> A -> R) d l :
  (forall a, In a l -> rate (fun s => f s a) (d a)) -> rate (fun s => sum (f s) l) (sum d l).
Proof. induction l; simpl; auto using rate_zero, rate_plus. Qed.
