(** For a fixed number of terminals, what a single threshold or the ranks leave goes to a uniform terminal. A rising
    coordinate leaves less, which saves some of the cut density. *)

From CutDensity Require Export Single Ranked.

Definition count_of (ys : list R) : R := 1 + INR (length ys).

Lemma count_of_others k i (u : point) : (i < k)%nat -> count_of (map u (others k i)) = INR k.
Proof. intros H. rewrite <- (others_length k i H) at 2. unfold count_of. rewrite map_length, S_INR. ring. Qed.

Lemma count_positive ys : 1 <= count_of ys.
Proof. pose proof (pos_INR (length ys)). unfold count_of. lra. Qed.

Section Ranks.
  Variables (g : grid) (ranks : list curve).

  Definition ranked_left : formula :=
    fun x ys => never_taken g ranks x * product (never_taken g ranks) ys * / count_of ys.

  Definition ranked_saving (v : view entry) : R :=
    sum (fun c => speed_of c (own v)) ranks *
    (product (fun e => never_taken g ranks (coordinate e)) (beside v) * / (1 + INR (length (beside v)))).

  Hypothesis good : is_ranked g ranks = true.

  Lemma ranked_left_realizable k :
    realizable k (table_from k (fun x ys => ranked_chance g ranks (fun _ => 1) x ys + ranked_left x ys)).
  Proof.
    apply (realizable_ext _ _ _ (ranked_reach g ranks k good _ (realizable_uniform k))). intros u i Hi.
    unfold table_from, ranked_left, all_free. now rewrite count_of_others, product_map, (product_others _ k i).
  Qed.

  Lemma ranked_left_corner ys : ranked_left 1 ys = 0.
  Proof.
    destruct (ranks_ok g ranks good) as [A S]. rewrite Forall_forall in A. unfold ranked_left, never_taken at 1.
    rewrite (sum_ext _ (fun c => Q2R (total g c))), S; [ring|]. intros c [C _]%A. apply (cdf_above C), Rle_refl.
  Qed.

  Lemma ranked_left_rate (m : move g) : is_fixed g = true -> rate (growth m ranked_left) (- ranked_saving (seen m)).
  Proof.
    intros Fixed. destruct (ranks_ok g ranks good) as [A _].
    assert (T : forall l,
      tends (fun s => never_taken g ranks (at_step m s l)) (never_taken g ranks (coordinate (entry_of m l)))).
    { intros l. apply tends_minus; [apply tends_const|]. clear good.
      induction A as [|c ? [C _]]; [apply (tends_const 0)|]. apply tends_plus; auto. now apply all_tend. }
    assert (exists v, moves (fun s => sum (fun c => cdf g c (high m s - s)) ranks) (fun s =>
      sum (fun c => cdf g c (high m s)) ranks)
                        v (sum (fun c => speed_of c (own (seen m))) ranks)) as [v M].
    { clear good T. induction A as [|c ? [C _] _ [v M]]; eexists; [apply (moves_still (fun _ => 0)), tends_const|].
      apply (moves_plus (own_moves g m c C) M). }
    eapply rate_le.
    - eapply (rate_moves _ _ M), tends_mult; [apply (tends_product _ _ (beside (kept m)) T)|].
      apply (tends_const (- / (1 + INR (length (beside (seen m)))))).
    - apply near_always. intros s _. unfold growth, ranked_left, count_of. rewrite rivals_count by assumption.
      unfold rivals_at. rewrite product_map, (product_perm _ _ _ (all_rivals m Fixed)). cbv beta.
      set (w := product _ _). unfold never_taken. lra.
    - unfold ranked_saving. rewrite beside_seen, product_map. lra.
  Qed.
End Ranks.

Section Single.
  Variables (g : grid) (c : curve).

  Definition nobody (ys : list R) (t : R) : R := Rmax (1 - sum (reaches g c t) ys) 0 * / count_of ys.

  Definition single_left : formula := fun x ys => integral (nobody ys) (cdf g c x) 1.

  Definition single_saving (v : view entry) : R :=
    speed_of c (own v) * match before v with [] => / (1 + INR (length (beside v))) | _ => 0 end.

  Lemma nobody_integrable ys : integrable (nobody ys).
  Proof. apply (count_integrable g c ys (fun n => Rmax (1 - n) 0 * / count_of ys)). Qed.

  (** In the last stage, a terminal that reaches the quantile t is n + 1 times as fast as one that does not. *)
  Lemma nearly_sure n S N r : 0 < n -> 1 <= N -> S = 0 \/ 1 <= S -> r = 0 \/ r = 1 ->
    Rabs ((n * r + 1) * / (n * (r + S) + N) - (r * / (1 + S) + (1 - r) * (Rmax (1 - S) 0 * / N))) <= (1 + N) / n.
  Proof.
    intros ? ? HS HR. set (D := n * (r + S) + N). assert (0 < D) by (unfold D; destruct HS, HR; nra).
    assert (Bound : forall z, n <= D -> Rabs z <= 1 + N -> Rabs (z / D) <= (1 + N) / n).
    { intros z ? ?. unfold Rdiv. assert (0 < / D) by now apply Rinv_0_lt_compat.
      rewrite Rabs_mult, (Rabs_pos_eq (/ D)) by lra.
      apply Rmult_le_compat; auto using Rabs_pos, Rinv_le_contravar; lra. }
    destruct HR as [-> | ->]; [destruct HS as [->|]|].
    - replace (_ - _) with 0 at 1 by (unfold D; cases; [lra|field; lra]). rewrite Rabs_R0. left.
      apply Rdiv_lt_0_compat; lra.
    - rewrite Rmax_right by lra. replace (_ - _) with (1 / D) at 1 by (field; lra).
      apply Bound; [unfold D; nra|apply Rabs_le; lra].
    - replace (_ - _) with ((1 - N * / (1 + S)) / D) at 1 by (unfold D in *; field; lra). apply Bound; [unfold D; nra|].
      assert (0 < / (1 + S)) by (apply Rinv_0_lt_compat; lra). pose proof (Rinv_r (1 + S)). apply Rabs_le. nra.
  Qed.

  Hypothesis good : is_distribution g c = true.

  Lemma single_left_realizable k : realizable k (table_from k (fun x ys => single_chance g c x ys + single_left x ys)).
  Proof.
    destruct (distribution_ok g c good) as (C & _ & Range).
    apply (realizable_integral k (fun t => table_from k (fun x ys =>
      reaches g c t x * / (1 + sum (reaches g c t) ys) + (1 - reaches g c t x) * nobody ys t))).
    - intros t _. apply (realizable_limit k (table_from k (fun _ ys => 1 + count_of ys))). intros n N%lt_0_INR. eexists.
      split.
      + apply (endless_realizable k (fun x => INR n * reaches g c t x + 1));
          [intros x|intros x y ?%(cdf_monotone C)]; unfold reaches; cases; lra.
      + intros u i _. unfold table_from, nobody. set (ys := map u _).
        replace (_ + sum _ ys) with (INR n * (reaches g c t (u i) + sum (reaches g c t) ys) + count_of ys) at 1
          by (rewrite sum_plus, sum_scale, sum_const; unfold count_of; ring).
        apply nearly_sure; auto using count_positive; [|unfold reaches; cases; auto].
        clear. induction ys; simpl; auto. unfold reaches at 1 3. cases; lra.
    - intros u i _. unfold table_from. set (ys := map u _). eapply integral_eq; [| |reflexivity].
      + apply integral_switch;
          [apply (Range (u i))|apply integral_is, (share_integrable g c ys)|apply integral_is, (nobody_integrable ys)].
      + intros t. cbv beta. unfold reaches at 2 4. cases; ring.
  Qed.

  Lemma single_left_corner ys : single_left 1 ys = 0.
  Proof.
    destruct (distribution_ok g c good) as (_ & One & _). unfold single_left. rewrite One.
    apply (RInt_point 1 (nobody ys)).
  Qed.

  Lemma single_left_rate (m : move g) : is_fixed g = true -> rate (growth m single_left) (- single_saving (seen m)).
  Proof.
    intros Fixed. destruct (distribution_ok g c good) as (C & _). unfold single_saving.
    set (w := match _ with [] => _ | _ => _ end).
    rewrite Ropp_mult_distr_r.
    eapply rate_le; [eapply (rate_moves _ _ (own_moves g m c C)), tends_const| |apply Rle_refl].
    apply (near_weaken (stay_after g m)). intros s Hs Below. unfold growth, single_left. fold (high m s) in *.
    assert (L : cdf g c (high m s - s) <= cdf g c (high m s)) by (apply (cdf_monotone C); lra).
    pose proof (fun a b => integral_is _ a b (nobody_integrable (rivals_at m s))) as I.
    rewrite (integral_value _ _ _ _ (integral_join _ _ _ _ _ _ (I (cdf g c (high m s - s)) (cdf g c (high m s)))
      (I _ 1))).
    lapply (is_RInt_le _ _ _ _ _ _ L (integral_const _ _ w) (I _ _)); [lra|]. intros t Ht.
    pose proof (Rinv_0_lt_compat _ (Rlt_le_trans _ _ _ Rlt_0_1 (count_positive (rivals_at m s)))).
    unfold w, nobody. cbn [seen map_view before]. destruct (before (kept m)) eqn:First; cbn [map]; [|cases; nra].
    unfold count_of. rewrite rivals_count, sum_zero by (assumption || (intros y (l & <- & Hl)%in_map_iff;
      rewrite (all_rivals m Fixed) in Hl; unfold beside in Hl; rewrite First in Hl; apply Below, (cdf_monotone C) in Hl;
      unfold reaches; cases; lra)).
    cases; lra.
  Qed.
End Single.
