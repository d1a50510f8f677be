(** Descending thresholds, with no label for what is left. At time t the turn is at the quantile 1 - t. *)

From CutDensity Require Export Moves Race.

(** For any distribution function F. *)
Section Quantiles.
  Variable F : R -> R.

  Definition still_free (t y : R) : R := 1 - Rmax (t - (1 - F y)) 0.

  Definition descending_chance : formula := fun x ys => integral (fun t => product (still_free t) ys) (1 - F x) 1.

  Lemma excess_continuous h t : continuity_pt (fun s => Rmax (s - h) 0) t.
  Proof.
    intros e He. exists e. split; auto. simpl. unfold R_dist. intros s [_ ?%Rabs_def2]. apply Rabs_def1; cases; lra.
  Qed.

  Lemma still_integrable ys : integrable (fun t => product (still_free t) ys).
  Proof.
    apply integrable_continuous. intros t. apply continuous_product. intros y.
    apply (continuity_pt_minus (fun _ => 1)), excess_continuous. now apply continuity_pt_const.
  Qed.

  Hypothesis (Range : forall x, 0 <= F x <= 1) (rises : forall x y, x <= y -> F x <= F y).

  Lemma descending_reach k : reach k (table_from k descending_chance) (all_free k (fun x => 1 - F x)).
  Proof.
    set (speed := fun t x => if Rle_dec t (1 - F x) then 0 else 1).
    assert (W : forall x ys t, (if Rle_dec t (1 - F x) then 0 else product (still_free t) ys) =
                               speed t x * product (still_free t) ys) by (intros; unfold speed; cases; ring).
    eapply reach_ext; [eapply (reach_race k still_free speed (fun _ => 1)) with (B := fun _ _ => 0)|..].
    - intros x t t' H. unfold speed, still_free. set (h := 1 - F x).
      apply integral_eq with (fun s => speed s x) ((Rmax t (Rmin h t') - t) * 0 + (t' - Rmax t (Rmin h t')) * 1);
        [|easy|unfold Rmin; destruct (Rle_dec h t'); cases; lra].
      eapply integral_join; (eapply integral_inside;
        [| |apply integral_const]); unfold speed, Rmin; fold h; intros s || idtac;
        destruct (Rle_dec h t'); cases; lra.
    - intros x t ?. specialize (Range x). unfold speed, still_free. cases; lra.
    - intros x y t t' ?%rises ? ?. pose proof (Range x). pose proof (Range y). unfold still_free.
      cases; split; try lra; nra.
    - intros x ys. apply (integrable_ext _ _ (W x ys)), integrable_switch;
        [apply integrable_const|apply still_integrable].
    - apply reach_start. intros x. specialize (Range x). unfold still_free. cases; lra.
    - intros u i _. cbv beta. rewrite Rplus_0_l. apply integral_value. specialize (Range (u i)).
      eapply integral_eq; [|apply W|]; [apply integral_switch;
        [lra|apply integral_const|apply integral_is, still_integrable]|].
      unfold table_from, descending_chance. ring.
    - intros u. apply product_ext. intros l _. specialize (Range (u l)). unfold still_free. cases; lra.
  Qed.
End Quantiles.

Section Descending.
  Variables (g : grid) (c : curve).

  Definition descending_share (v : view entry) : R :=
    speed_of c (own v) * product (fun e => 1 + value_of g c (own v) - value_of g c e) (before v).

  Hypothesis good : is_distribution g c = true.

  Lemma distribution_ok : is_curve g c = true /\ cdf g c 1 = 1 /\ forall x, 0 <= cdf g c x <= 1.
  Proof.
    apply andb_prop in good as [C T]. unpack. rewrite cdf_above by (auto; lra). do 2 (split; auto). rewrite <- T.
    apply (cdf_range C).
  Qed.

  Lemma descending_corner : sure_at_corner (descending_chance (cdf g c)).
  Proof.
    destruct distribution_ok as (C & One & _). intros ys Z. unfold descending_chance. rewrite One. apply integral_value.
    apply integral_inside with (fun _ => 1); [lra| |eapply integral_eq; [apply (integral_const _ _ 1)|easy|ring]].
    intros t Ht. symmetry. apply product_one. intros y ->%Z. unfold still_free. rewrite (cdf_below C); cases; lra.
  Qed.

  Lemma descending_rate (m : move g) : rate (growth m (descending_chance (cdf g c))) (descending_share (seen m)).
  Proof.
    destruct distribution_ok as (C & _ & Range). unfold descending_share. simpl. rewrite product_map.
    eapply rate_le; [eapply (rate_moves _ _ (own_moves g m c C))| |apply Rle_refl].
    - apply (tends_product (fun s l => 1 + cdf g c (high m s) - cdf g c (at_step m s l))). intros l.
      apply tends_minus; [apply tends_plus; [apply tends_const|]|]; now apply all_tend.
    - apply near_always. intros s Hs. unfold growth, descending_chance. fold (high m s).
      assert (L : 1 - cdf g c (high m s) <= 1 - cdf g c (high m s - s)).
      { enough (cdf g c (high m s - s) <= cdf g c (high m s)) by lra. apply (cdf_monotone C). lra. }
      pose proof (fun a b => integral_is _ a b (still_integrable (cdf g c) (rivals_at m s))) as I.
      rewrite (integral_value _ _ _ _ (integral_join _ _ _ _ _ _ (I _ (1 - cdf g c (high m s - s))) (I _ 1))).
      set (w := product _ (before _)).
      lapply (is_RInt_le _ _ _ _ _ _ L (I _ _) (integral_const _ _ w)); [lra|]. intros t Ht.
      pose proof (Range (high m s - s)).
      assert (U : forall y, 0 <= still_free (cdf g c) t y <= 1) by (intros y; specialize (Range y); unfold still_free;
        cases;
        lra).
      apply (Rle_trans _ _ _ (product_before m _ s U)), product_le. intros l _. split; [apply U|]. unfold still_free.
      cases; lra.
  Qed.
End Descending.
