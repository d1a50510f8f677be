(** A single threshold, with no label for what is left. At the quantile t, the terminals that reach it share a point. *)

From CutDensity Require Export Staged Descending.

Section Single.
  Variables (g : grid) (c : curve).

  Definition reaches (t y : R) : R := if Rle_dec t (cdf g c y) then 1 else 0.

  Definition single_chance : formula := fun x ys => integral (fun t => / (1 + sum (reaches t) ys)) 0 (cdf g c x).

  Definition single_share (v : view entry) : R := speed_of c (own v) * / (1 + INR (length (before v))).

  Lemma count_integrable ys : forall f : R -> R, integrable (fun t => f (sum (reaches t) ys)).
  Proof.
    induction ys as [|y ys IH]; intros f; simpl; [apply integrable_const|].
    eapply integrable_ext; [|apply (integrable_switch _ _ (cdf g c y) (IH (fun n => f (1 + n))) (IH
      (fun n => f (0 + n))))].
    intros t. unfold reaches at 3. now cases.
  Qed.

  Lemma share_integrable ys : integrable (fun t => / (1 + sum (reaches t) ys)).
  Proof. apply (count_integrable ys (fun n => / (1 + n))). Qed.

  Hypothesis good : is_distribution g c = true.

  Lemma single_realizable k : realizable k (table_from k single_chance).
  Proof.
    destruct (distribution_ok g c good) as (C & _ & Range).
    apply (realizable_integral k (fun t => table_from k (fun x ys =>
      reaches t x * / (reaches t x + sum (reaches t) ys)))).
    - intros t _. apply endless_realizable; [intros x|intros x y ?%(cdf_monotone C)]; unfold reaches; cases; lra.
    - intros u i _. unfold table_from, single_chance. eapply integral_eq.
      + apply integral_switch; [apply (Range (u i))|apply integral_is, (share_integrable (map u (others k i)))
           |apply (integral_const _ _ 0)].
      + intros t. cbv beta. unfold reaches at 2 3. cases; ring.
      + ring.
  Qed.

  Lemma single_corner : sure_at_corner single_chance.
  Proof.
    destruct (distribution_ok g c good) as (C & One & _). intros ys Z. unfold single_chance. rewrite One.
    apply integral_value.
    apply integral_inside with (fun _ => 1); [lra| |eapply integral_eq; [apply (integral_const _ _ 1)|easy|ring]].
    intros t Ht. rewrite sum_zero; [field|]. intros y ->%Z. unfold reaches. rewrite (cdf_below C); cases; lra.
  Qed.

  Lemma single_rate (m : move g) : rate (growth m single_chance) (single_share (seen m)).
  Proof.
    destruct (distribution_ok g c good) as (C & _). unfold single_share. simpl. rewrite map_length.
    eapply rate_le; [eapply (rate_moves _ _ (own_moves g m c C)), tends_const| |apply Rle_refl].
    apply (near_weaken (stay_before g m)). intros s Hs Above. unfold growth, single_chance. fold (high m s) in *.
    assert (L : cdf g c (high m s - s) <= cdf g c (high m s)) by (apply (cdf_monotone C); lra).
    apply (is_RInt_le _ _ _ _ _ _ L (integral_between _ 0 _ _ (share_integrable _)) (integral_const _ _ _)).
    intros t Ht.
    pose proof (pos_INR (length (before (kept m)))). apply Rinv_le_contravar; [lra|]. unfold rivals_at.
    rewrite sum_map, (sum_perm _ _ _ (rivals_split g m)). unfold beside. rewrite <- app_assoc, sum_app.
    rewrite (sum_ext _ (fun _ => 1) (before _)), sum_const.
    - enough (0 <= sum (fun l => reaches t (at_step m s l)) (after (kept m) ++ small m)) by lra.
      apply sum_nonneg. intros. unfold reaches. cases; lra.
    - intros l ?%Above%(cdf_monotone C). unfold reaches. cases; lra.
  Qed.
End Single.
