(** Riemann integrals of real functions, in the forms used here. *)

From Coquelicot Require Export Coquelicot.
From CutDensity Require Export Sums.

(** Coquelicot states equations over its own structures, where [ring] does not see the reals. *)
Ltac reals := match goal with |- ?a = ?b => change (@eq R a b) end.

Lemma integral_eq (f g : R -> R) a b (v w : R) :
  is_RInt f a b v -> (forall t, f t = g t) -> v = w -> is_RInt g a b w.
Proof. intros H E <-. revert H. now apply is_RInt_ext. Qed.

Lemma integral_const a b (c : R) : is_RInt (fun _ => c) a b ((b - a) * c).
Proof. apply (is_RInt_const a b c). Qed.

Lemma integral_plus (f g : R -> R) a b v w :
  is_RInt f a b v -> is_RInt g a b w -> is_RInt (fun t => f t + g t) a b (v + w).
Proof. apply (is_RInt_plus f g). Qed.

Lemma integral_scale (f : R -> R) a b c v : is_RInt f a b v -> is_RInt (fun t => c * f t) a b (c * v).
Proof. apply (is_RInt_scal f). Qed.

Lemma integral_sum {A} (f : R -> A -> R) v l a b :
  (forall j, In j l -> is_RInt (fun t => f t j) a b (v j)) -> is_RInt (fun t => sum (f t) l) a b (sum v l).
Proof.
  induction l; simpl; intros H; [|apply integral_plus; auto].
  eapply integral_eq; [apply (integral_const a b 0)|easy|ring].
Qed.

Lemma integral_join (f : R -> R) a b c v w : is_RInt f a b v -> is_RInt f b c w -> is_RInt f a c (v + w).
Proof. apply (is_RInt_Chasles f). Qed.

Lemma integral_inside (f g : R -> R) a b v :
  a <= b -> (forall t, a < t < b -> f t = g t) -> is_RInt f a b v -> is_RInt g a b v.
Proof. intros L E. apply is_RInt_ext. now rewrite Rmin_left, Rmax_right. Qed.

Definition integrable (f : R -> R) : Prop := forall a b, ex_RInt f a b.

Definition integral (f : R -> R) (a b : R) : R := RInt f a b.

Lemma integral_is f a b : integrable f -> is_RInt f a b (integral f a b).
Proof. intros H. apply (RInt_correct f), H. Qed.

Lemma integral_value f a b v : is_RInt f a b v -> integral f a b = v.
Proof. apply (is_RInt_unique f). Qed.

Lemma integral_between f a b c : integrable f -> is_RInt f b c (integral f a c - integral f a b).
Proof.
  intros H. rewrite (integral_value f a c _ (integral_join _ _ _ _ _ _ (integral_is f a b H) (integral_is f b c H))).
  eapply integral_eq; [apply integral_is, H|reflexivity|ring].
Qed.

Lemma integrable_continuous f : (forall t, continuity_pt f t) -> integrable f.
Proof. intros H a b. apply (ex_RInt_continuous f). intros t _. apply continuity_pt_filterlim, H. Qed.

Lemma derivable_continuous (f : R -> R) t : ex_derive f t -> continuity_pt f t.
Proof. intros H. apply continuity_pt_filterlim, (ex_derive_continuous f t H). Qed.

Lemma integrable_const c : integrable (fun _ => c).
Proof. intros a b. eexists. apply integral_const. Qed.

Lemma integrable_ext f g : (forall t, f t = g t) -> integrable f -> integrable g.
Proof. intros E H a b. eexists. eapply integral_eq; eauto using integral_is. Qed.

Lemma integral_switch (f g : R -> R) a h b v w :
  a <= h <= b -> is_RInt f a h v -> is_RInt g h b w -> is_RInt (fun t => if Rle_dec t h then f t else g t) a b (v + w).
Proof.
  intros [] F G. apply integral_join with h; [revert F|revert G]; apply integral_inside; auto; intros; cases; lra.
Qed.

Lemma integrable_switch f g h : integrable f -> integrable g -> integrable (fun t => if Rle_dec t h then f t else g t).
Proof.
  intros F G. set (s := fun t => _).
  assert (H : forall a, ex_RInt s a h).
  { intros a. destruct (Rle_dec a h); [generalize (F a h)|generalize (G a h)]; apply ex_RInt_ext; unfold s;
      intros t; cases; intros; reals; lra. }
  intros a b. apply (ex_RInt_Chasles s a h b); auto. apply ex_RInt_swap, H.
Qed.

Lemma continuous_product {A} (f : R -> A -> R) l t :
  (forall a, continuity_pt (fun s => f s a) t) -> continuity_pt (fun s => product (f s) l) t.
Proof.
  intros H. induction l; simpl; [now apply continuity_pt_const|].
  apply (continuity_pt_mult (fun s => f s a)); auto.
Qed.

Lemma mean_value (f df : R -> R) a b :
  (forall t, Rmin a b <= t <= Rmax a b -> is_derive f t (df t)) ->
  exists t, Rmin a b <= t <= Rmax a b /\ f b - f a = df t * (b - a).
Proof.
  intros H. apply MVT_gen; intros t Ht; [apply H; lra|]. apply derivable_continuous. eexists. now apply H.
Qed.

Lemma exp_le a b : a <= b -> exp a <= exp b.
Proof. intros [H| ->]; [left; now apply exp_increasing|lra]. Qed.

Lemma derive_eq (f : R -> R) (x d e : R) : is_derive f x d -> d = e -> is_derive f x e.
Proof. congruence. Qed.
