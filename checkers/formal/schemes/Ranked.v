(** Ranked thresholds, with no label for what is left. A rank's curve is its share times its distribution function. *)

From CutDensity Require Export Moves Race.

Section Ranked.
  Variable g : grid.

  (** [free y] is the chance that a terminal has not taken the coordinate y in an earlier rank. *)
  Definition unbeaten (free : R -> R) (c : curve) (ys : list R) (t : R) : R :=
    product (fun y => free y - t * cdf g c y) ys.

  Fixpoint ranked_chance (ranks : list curve) (free : R -> R) (x : R) (ys : list R) : R :=
    match ranks with
    | [] => 0
    | c :: later => cdf g c x * integral (unbeaten free c ys) 0 1 + ranked_chance later
      (fun y => free y - cdf g c y) x ys
    end.

  (** On [0, alpha], [free y] is 1 - a y. *)
  Fixpoint ranked_share (ranks : list curve) (free : R -> R) (a : R) (v : view entry) (r : R) : R :=
    match ranks with
    | [] => 0
    | c :: later =>
        speed_of c (own v) * (exp (- (a * r)) *
          weighted_moment (map (fun e => (free (coordinate e), value_of g c e)) (beside v)) (Q2R (slope c) * r) 0) +
        ranked_share later (fun y => free y - cdf g c y) (a + Q2R (slope c)) v r
    end.

  Definition is_ranked (ranks : list curve) : bool :=
    all (fun c => is_curve g c && starts_linear g c) ranks && Qeq_bool (qsum (total g) ranks) 1.

  Lemma unbeaten_integrable free c ys : integrable (unbeaten free c ys).
  Proof.
    apply integrable_continuous. intros t. apply (continuous_product (fun t y => free y - t * cdf g c y)).
    intros. apply derivable_continuous. now auto_derive.
  Qed.

  Let rank_ok (c : curve) : Prop := is_curve g c = true /\ starts_linear g c = true.
  Let shares (ranks : list curve) : R := sum (fun c => Q2R (total g c)) ranks.

  Lemma ranks_ok ranks : is_ranked ranks = true -> List.Forall rank_ok ranks /\ shares ranks = 1.
  Proof.
    unfold is_ranked. intros [A H]%andb_prop. unpack. split; auto. apply Forall_forall. intros c Hc.
    apply andb_prop, (all_spec _ _ A c Hc).
  Qed.

  Lemma room_left c later (free : R -> R) : rank_ok c -> List.Forall rank_ok later ->
    (forall y, shares (c :: later) <= free y) ->
    forall y, 0 <= cdf g c y /\ 0 <= shares later <= free y - cdf g c y.
  Proof.
    intros [C _] A H y. specialize (H y). pose proof (cdf_range C y).
    enough (0 <= shares later) by (unfold shares in *; simpl in *; lra).
    apply sum_nonneg. rewrite Forall_forall in A. intros d [D _]%A. pose proof (cdf_range D 0). lra.
  Qed.

  (** The chance that a terminal takes the coordinate y in none of the ranks. *)
  Definition never_taken (ranks : list curve) (y : R) : R := 1 - sum (fun c => cdf g c y) ranks.

  Lemma ranked_reach ranks k : is_ranked ranks = true ->
    reach k (table_from k (ranked_chance ranks (fun _ => 1))) (all_free k (never_taken ranks)).
  Proof.
    intros [A S]%ranks_ok.
    enough (H : forall free B, (forall y, shares ranks <= free y) -> (forall x y, x <= y -> free y <= free x) ->
      reach k B (all_free k free) -> reach k (fun u i => B u i + table_from k (ranked_chance ranks free) u i)
                                       (all_free k (fun y => free y - sum (fun c => cdf g c y) ranks))).
    { eapply reach_ext; [apply (H (fun _ => 1)), reach_start|..]; intros; cbv beta; easy || lra. }
    clear S. induction A as [|c later C A IH]; intros free B Room Falls H.
    { apply (reach_ext _ _ _ _ _ H); intros; [unfold table_from|apply product_ext; intros]; simpl; ring. }
    pose proof (room_left c later free C A Room) as L. destruct C as [C _].
    eapply reach_ext with (B := fun u i => B u i + cdf g c (u i) * integral (unbeaten free c (map u (others k i))) 0 1 +
                                           table_from k (ranked_chance later (fun y => free y - cdf g c y)) u i)
                          (A := all_free k (fun y => free y - cdf g c y - sum (fun c => cdf g c y) later));
      [|intros; apply Rplus_assoc|intros; apply product_ext; intros; simpl; ring].
    apply (IH (fun y => free y - cdf g c y)); [apply L|intros x y Hxy; pose proof (cdf_monotone C x y Hxy);
      apply Falls in Hxy; lra|].
    pose proof (fun x ys a b =>
      integral_scale _ _ _ (cdf g c x) _ (integral_is _ a b (unbeaten_integrable free c ys))) as I.
    eapply reach_ext; [apply (reach_race k (fun t x => free x - t * cdf g c x) (fun _ => cdf g c) (cdf g c)) with (B :=
      B)|..].
    - intros. eapply integral_eq; [apply (integral_const t t' (cdf g c x))|easy|ring].
    - intros x t ?. specialize (L x). nra.
    - intros x y t t' Hxy ? ?. pose proof (cdf_monotone C x y Hxy). apply Falls in Hxy. pose proof (L x).
      pose proof (L y).
      assert (cdf g c x * free y <= cdf g c y * free x) by nra. split; nra.
    - intros x ys a b. eexists. apply I.
    - apply (reach_ext _ _ _ _ _ H); auto. intros. apply product_ext. intros. ring.
    - intros. cbv beta. f_equal. apply integral_value, I.
    - intros. apply product_ext. intros. ring.
  Qed.

  Lemma ranked_corner ranks : is_ranked ranks = true -> sure_at_corner (ranked_chance ranks (fun _ => 1)).
  Proof.
    intros [A S]%ranks_ok ys Z.
    enough (H : forall free, free 0 = 1 -> ranked_chance ranks free 1 ys = shares ranks) by now rewrite H.
    clear S. induction A as [|c later [C _] _ IH]; intros free F; [easy|]. simpl.
    pose proof (cdf_below C 0 (Rle_refl 0)) as Zero.
    rewrite IH, (cdf_above C 1), (integral_value _ 0 1 1); [unfold shares; simpl|..]; try lra.
    eapply integral_eq; [apply (integral_const 0 1 1)| |ring]. intros t. symmetry. apply product_one. intros y ->%Z.
    rewrite Zero. lra.
  Qed.

  Lemma tends_weighted (f : R -> nat -> R * R) v l a :
    (forall i, tends (fun s => fst (f s i)) (fst (v i)) /\ tends (fun s => snd (f s i)) (snd (v i))) ->
    forall j, tends (fun s => weighted_moment (map (f s) l) a j) (weighted_moment (map v l) a j).
  Proof.
    intros H. induction l as [|i l IH]; intros j; simpl; [apply tends_const|]. destruct (H i) as [A B].
    eapply tends_eq; [apply (tends_minus _ _ _ _ (tends_mult _ _ _ _ A (IH j)) (tends_mult _ _ _ _ B (IH (S j))))| |].
    - apply near_always. intros. now destruct (f s i).
    - now destruct (v i).
  Qed.

  (** The small coordinates count through 1 - x <= exp (- x). *)
  Lemma unbeaten_reduced (m : move g) free a c s :
    rank_ok c -> (forall y, 0 <= cdf g c y <= free y) -> (forall y, 0 <= y <= Q2R (alpha g) -> y <= 1 ->
      free y = 1 - a * y) ->
    integral (unbeaten free c (rivals_at m s)) 0 1 <= exp (- (a * rest m)) *
      weighted_moment (map (fun l =>
        (free (at_step m s l), cdf g c (at_step m s l))) (beside (kept m))) (Q2R (slope c) * rest m) 0.
  Proof.
    intros [C Lin] L Free.
    apply (is_RInt_le _ _ _ _ _ _ Rle_0_1 (integral_is _ _ _ (unbeaten_integrable _ _ _))
                      (integral_scale _ _ _ _ _ (weighted_moment_is _ _ _))).
    intros t Ht. unfold unbeaten, rivals_at. rewrite !product_map, (product_perm _ _ _ (rivals_split g m)), product_app.
    simpl.
    assert (N : forall y, 0 <= free y - t * cdf g c y) by (intros y; specialize (L y); nra).
    rewrite Rmult_1_l, <- Rmult_assoc, <- exp_plus, Rmult_comm. apply Rmult_le_compat_r.
    { eapply product_le. intros. split; [apply N|apply Rle_refl]. }
    replace (_ + _) with (- (a + t * Q2R (slope c)) * rest m) by ring. unfold rest.
    rewrite <- sum_scale, <- product_exp.
    apply product_le. intros l (-> & ? & ?)%small_rest. split; [apply N|]. rewrite Free, cdf_linear by assumption.
    eapply Rle_trans; [|apply exp_ineq1_le]. lra.
  Qed.

  Lemma ranked_rate ranks (m : move g) : is_ranked ranks = true ->
    rate (growth m (ranked_chance ranks (fun _ => 1))) (ranked_share ranks (fun _ => 1) 0 (seen m) (rest m)).
  Proof.
    intros [A S]%ranks_ok.
    enough (H : forall free a, (forall y, shares ranks <= free y) ->
      (forall y, 0 <= y <= Q2R (alpha g) -> y <= 1 -> free y = 1 - a * y) ->
      (forall l, tends (fun s => free (at_step m s l)) (free (coordinate (entry_of m l)))) ->
      rate (growth m (ranked_chance ranks free)) (ranked_share ranks free a (seen m) (rest m))).
    { apply H; intros; [lra..|apply tends_const]. }
    clear S. induction A as [|c later Ok A IH]; intros free a Room Free Tends.
    { apply (rate_le _ _ _ _ rate_zero); [apply near_always; intros; unfold growth|]; simpl; lra. }
    pose proof (room_left c later free Ok A Room) as L. pose proof Ok as [C Lin].
    eapply rate_le; [apply rate_plus; [|apply (IH (fun y => free y - cdf g c y) (a + Q2R (slope c)))]| |].
    - eapply (rate_moves _ _ (own_moves g m c C)), tends_mult; [apply (tends_const (exp (- (a * rest m))))|].
      apply (tends_weighted (fun s l => (free (at_step m s l), cdf g c (at_step m s l)))
               (fun l => (free (coordinate (entry_of m l)), value_of g c (entry_of m l))) (beside (kept m)) (Q2R
                   (slope c) * rest m)) with (j := O).
      split; [apply Tends|now apply all_tend].
    - apply L.
    - intros. rewrite Free, cdf_linear by assumption. ring.
    - intros l. apply tends_minus; [apply Tends|now apply all_tend].
    - apply near_always. intros s Hs. unfold growth. cbn [ranked_chance]. fold (high m s).
      assert (cdf g c (high m s - s) <= cdf g c (high m s)) by (apply (cdf_monotone C); lra).
      lapply (unbeaten_reduced m free a c s Ok); [intros U; specialize (U Free); nra|]. intros y. specialize (L y). lra.
    - cbn [ranked_share]. rewrite beside_seen, map_map. apply Rle_refl.
  Qed.
End Ranked.
