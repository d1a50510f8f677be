(** For a fixed number of terminals, the terminal with the lowest of the descending thresholds takes what is left.

    Say that it is terminal j, and that its threshold has the chance p above it. That has the density p^(k-1). The
    others then have descending thresholds from that upper part of the distribution, and j takes the rest. *)

From CutDensity Require Export Descending.

Section Quantiles.
  Variable F : R -> R.

  Definition all_spare (ys : list R) (p : R) : R := product (fun y => Rmin p (1 - F y)) ys.

  Definition descending_left : formula := fun x ys => integral (all_spare ys) 0 (1 - F x).

  (** How far the time t is into the thresholds that take y. *)
  Let excess (y t : R) : R := Rmax (t - (1 - F y)) 0.
  Let unbeaten (ys : list R) (p t : R) : R := product (fun y => p - excess y t) ys.

  (** The derivative of that in p. *)
  Let Fixpoint one_left_out (ys : list R) (p t : R) : R :=
    match ys with [] => 0 | y :: rest => unbeaten rest p t + (p - excess y t) * one_left_out rest p t end.

  Lemma all_spare_is ys p : all_spare ys p = unbeaten ys p p.
  Proof. apply product_ext. intros. unfold excess. cases; lra. Qed.

  Lemma all_spare_continuous ys p : continuity_pt (all_spare ys) p.
  Proof.
    apply (continuous_product (fun p y => Rmin p (1 - F y))). intros y e He. exists e. split; auto. simpl.
    unfold R_dist.
    intros s [_ ?%Rabs_def2]. apply Rabs_def1; cases; lra.
  Qed.

  Lemma all_spare_integrable ys : integrable (all_spare ys).
  Proof. apply integrable_continuous, all_spare_continuous. Qed.

  (** Leibniz's rule, by induction on the factors. *)
  Lemma leibniz start ys : forall w : R -> R, (forall t, continuity_pt w t) -> exists whole inner : R -> R, forall p,
    is_RInt (fun t => w t * unbeaten ys p t) start p (whole p) /\
      is_RInt (fun t => w t * one_left_out ys p t) start p (inner p) /\
    is_derive whole p (w p * unbeaten ys p p + inner p) /\ continuity_pt inner p.
  Proof.
    induction ys as [|y ys IH]; intros w W.
    - pose proof (fun p => integral_is w start p (integrable_continuous w W)) as I.
      exists (integral w start), (fun _ => 0). intros p. split; [|split; [|split]].
      + apply (integral_eq _ _ _ _ _ _ (I p)); auto. intros. simpl. unfold unbeaten. simpl. ring.
      + eapply integral_eq; [apply (integral_const _ _ 0)|intros; simpl|]; ring.
      + apply derive_eq with (w p); [|unfold unbeaten; simpl; ring].
        apply (is_derive_RInt w _ start); [now apply filter_forall|apply continuity_pt_filterlim, W].
      + now apply continuity_pt_const.
    - destruct (IH w W) as (A & a & HA), (IH (fun t => w t * excess y t)) as (B & b & HB).
      { intros t. apply (continuity_pt_mult w), excess_continuous. apply W. }
      exists (fun p => p * A p + -1 * B p), (fun p => A p + (p * a p + -1 * b p)). intros p.
      destruct (HA p) as (IA & Ia & DA & Ca), (HB p) as (IB & Ib & DB & Cb). split; [|split; [|split]].
      + apply (integral_eq _ _ _ _ _ _ (integral_plus _ _ _ _ _ _ (integral_scale _ _ _ p _ IA)
          (integral_scale _ _ _ (-1) _ IB))); auto.
        intros. unfold unbeaten. simpl. ring.
      + apply (integral_eq _ _ _ _ _ _ (integral_plus _ _ _ _ _ _ IA
          (integral_plus _ _ _ _ _ _ (integral_scale _ _ _ p _ Ia) (integral_scale _ _ _ (-1) _ Ib)))); auto.
        intros. simpl. ring.
      + auto_derive; [repeat split; eexists; eassumption|].
        rewrite (is_derive_unique (fun x : R => A x) _ _ DA), (is_derive_unique (fun x : R => B x) _ _ DB).
        unfold unbeaten. simpl. ring.
      + assert (continuity_pt A p) by (apply derivable_continuous; eexists; eassumption). reg.
  Qed.

  (** The chance of a label, summed over the lowest terminal and with the density of p. *)
  Lemma over_lowest x ys : 0 <= F x <= 1 ->
    is_RInt (fun p => integral (one_left_out ys p) (Rmin p (1 - F x)) p + all_spare ys p) 0 1
      (descending_chance F x ys + descending_left x ys).
  Proof.
    intros Range. destruct (leibniz (1 - F x) ys (fun _ => 1)) as (whole & inner & H);
      [intros; now apply continuity_pt_const|].
    rewrite Rplus_comm. apply integral_join with (1 - F x).
    - apply integral_inside with (all_spare ys); [lra| |apply integral_is, all_spare_integrable].
      intros p ?. rewrite Rmin_left by lra. unfold integral. rewrite RInt_point. unfold zero. simpl. ring.
    - apply integral_inside with (fun p => inner p + all_spare ys p); [lra| |].
      { intros p ?. rewrite Rmin_right by lra. f_equal. symmetry. apply integral_value.
        apply (integral_eq _ _ _ _ _ _ (proj1 (proj2 (H p)))); auto using Rmult_1_l. }
      replace (descending_chance F x ys) with (whole 1 - whole (1 - F x)).
      + apply (is_RInt_derive whole); intros p _; destruct (H p) as (_ & _ & D & C).
        * apply (derive_eq _ _ _ _ D). rewrite all_spare_is. ring.
        * apply continuity_pt_filterlim, (continuity_pt_plus inner), all_spare_continuous. apply C.
      + rewrite <- (integral_value _ _ _ _ (proj1 (H (1 - F x)))). unfold integral at 1. rewrite RInt_point.
        symmetry. apply integral_value, (integral_eq _ _ _ _ _ _ (proj1 (H 1)));
          [intros; apply Rmult_1_l|unfold zero; simpl; ring].
  Qed.

  Hypothesis (Range : forall x, 0 <= F x <= 1) (rises : forall x y, x <= y -> F x <= F y) (at_zero : F 0 = 0).

  (** The distribution function of the upper part that has the chance p. *)
  Let upper (p y : R) : R := 1 - Rmin p (1 - F y) / p.

  Lemma sum_left_out (u : point) p t ls : NoDup ls -> 0 <= t <= 1 ->
    sum (fun j => unbeaten (map (without j u) ls) p t) ls = p * one_left_out (map u ls) p t.
  Proof.
    intros N T. induction N as [|l ls New _ IH]; [simpl; ring|]. unfold unbeaten in *.
    cbn [sum fold_right map product one_left_out].
    fold (@sum nat) (@product R). rewrite (map_ext_in (without l u) u) by (intros; unfold without; cases; congruence).
    change (fold_right _ 0 ls)
      with (sum (fun j => (p - excess (without j u l) t) * unbeaten (map (without j u) ls) p t) ls).
    rewrite (sum_ext _ (fun j => (p - excess (u l) t) * unbeaten (map (without j u) ls) p t))
      by (intros; unfold without at 1; cases; congruence).
    unfold unbeaten. rewrite sum_scale, IH. unfold without at 1, excess at 1.
    rewrite Nat.eqb_refl, at_zero, Rmax_right by lra.
    unfold product. ring.
  Qed.

  Lemma upper_chance p x ys : 0 < p ->
    is_RInt (unbeaten ys p) (Rmin p (1 - F x)) p (p * (p ^ length ys * descending_chance (upper p) x ys)).
  Proof.
    intros P. set (f := fun t => product (still_free (upper p) t) ys).
    assert (I : is_RInt f (/ p * Rmin p (1 - F x) + 0) (/ p * p + 0) (descending_chance (upper p) x ys)).
    { replace (_ + 0) with (1 - upper p x) by (unfold upper; field; lra). replace (_ + 0) with 1 by (field; lra).
      apply integral_is, still_integrable. }
    apply (is_RInt_comp_lin f), (integral_scale _ _ _ (p ^ length ys)), (integral_scale _ _ _ p) in I.
    revert I. apply integral_inside; [apply Rmin_l|]. intros t [_ T]. change (scal ?a ?b) with (a * b).
    replace (p * _) with (p ^ length ys * f (/ p * t + 0)) by (field; lra). unfold f. rewrite product_scale.
    apply product_ext. intros y _. unfold still_free, upper, excess.
    replace (_ + 0 - _) with (/ p * (t - Rmin p (1 - F y))) by (field; lra). rewrite <- (Rmult_0_r (/ p)) at 1.
    rewrite RmaxRmult by (left; now apply Rinv_0_lt_compat). field_simplify; [|lra]. unfold Rmin.
    destruct (Rle_dec p _); cases; lra.
  Qed.

  Lemma descending_left_realizable k :
    realizable k (table_from k (fun x ys => descending_chance F x ys + descending_left x ys)).
  Proof.
    destruct k as [|n] eqn:K; [apply (realizable_ext _ _ _ (realizable_none _)); lia|]. rewrite <- K.
    assert (0 < INR k) by (apply lt_0_INR; lia).
    set (given := fun p j u i => table_from k (descending_chance (upper p)) (without j u) i +
                                 all_free k (fun x => 1 - upper p x) (without j u) * indicator (Nat.eqb j i)).
    apply (realizable_weighted k (fun p => INR k * p ^ n) (fun p u i =>
      sum (fun j => / INR k * given p j u i) (seq 0 k))).
    - intros p [P _]. split; [pose proof (pow_lt p n P); nra|]. apply (realizable_mean k (given p)). intros j.
      pose proof (Rinv_0_lt_compat _ P). assert (p * / p = 1) by (field; lra).
      refine (realizable_without k j _ (descending_reach (upper p) _ _ k _ (realizable_sure k j)));
        [intros x; specialize (Range x)|intros x y ?%rises]; unfold upper, Rdiv; cases; nra.
    - eapply integral_eq; [apply (integral_primitive (fun p => p ^ k) (fun p => INR k * p ^ n))|easy|].
      1, 2: intros p; auto_derive; auto. { subst k. simpl. ring. } rewrite pow1, K. simpl. ring.
    - intros u i Hi. unfold table_from at 1. generalize (over_lowest (u i) (map u (others k i)) (Range _)).
      apply integral_inside; [lra|]. intros p P. pose proof (others_length k i Hi) as Length.
      assert (Count : length (others k i) = n) by lia.
      assert (Top : upper p 0 = 0) by (unfold upper; rewrite at_zero, Rmin_left by lra; field; lra).
      rewrite sum_scale, (sum_others _ k i Hi).
      replace (INR k * _ * _) with (p ^ n * sum (fun j => given p j u i) (others k i) + p ^ n * given p i u i)
        by (field; lra). f_equal.
      + apply integral_value. rewrite <- sum_scale. set (from := Rmin p _).
        assert (I : is_RInt (fun t => sum (fun j => unbeaten (map (without j u) (others k i)) p t) (others k i)) from p
                      (sum (fun j => p * (p ^ n * given p j u i)) (others k i))).
        { apply integral_sum. intros j [_ Other]%in_others. unfold given, table_from. unfold without at 2.
          rewrite (proj2 (Nat.eqb_neq _ _) Other), (proj2 (Nat.eqb_neq i j)) by auto.
          eapply integral_eq; [apply upper_chance, P|easy|]. rewrite map_length, Count. simpl. ring. }
        apply (integral_scale _ _ _ (/ p)) in I. rewrite sum_scale, <- Rmult_assoc, Rinv_l, Rmult_1_l in I by lra.
        revert I. apply integral_inside; [apply Rmin_l|]. intros t T. pose proof (Range (u i)).
        rewrite sum_left_out; [field; lra|now apply others_distinct|revert T; unfold from; cases; lra].
      + unfold given, table_from, descending_chance, all_free. rewrite (product_others _ k i Hi).
        replace (without i u i) with 0 by (unfold without; now rewrite Nat.eqb_refl).
        rewrite Nat.eqb_refl, Top, Rminus_0_r.
        unfold integral. rewrite RInt_point. unfold zero, indicator. simpl.
        rewrite Rplus_0_l, Rmult_1_l, Rmult_1_r, <- Count, product_scale.
        unfold all_spare. rewrite product_map. apply product_ext. intros l [_ ?%Nat.eqb_neq]%in_others.
        unfold without, upper. replace (Nat.eqb l i) with false. field. lra.
  Qed.
End Quantiles.

Section Curve.
  Variables (g : grid) (c : curve).

  Definition descending_saving (v : view entry) : R :=
    speed_of c (own v) * (product (fun e => 1 - value_of g c e) (before v) * (1 - value_of g c (own v)) ^ length
      (after v)).

  Hypothesis good : is_distribution g c = true.

  Lemma descending_left_corner ys : descending_left (cdf g c) 1 ys = 0.
  Proof.
    destruct (distribution_ok g c good) as (_ & One & _). unfold descending_left. rewrite One, Rminus_eq_0.
    apply (RInt_point 0 (all_spare _ ys)).
  Qed.

  Lemma descending_left_rate (m : move g) : is_fixed g = true ->
    rate (growth m (descending_left (cdf g c))) (- descending_saving (seen m)).
  Proof.
    intros Fixed. destruct (distribution_ok g c good) as (C & _ & Range).
    set (spares := fun s l => 1 - cdf g c (at_step m s l)).
    assert (T : forall l, tends (fun s => spares s l) (1 - value_of g c (entry_of m l))).
    { intros l. apply tends_minus; [apply tends_const|now apply all_tend]. }
    eapply rate_le.
    - eapply (rate_moves _ _ (own_moves g m c C)), tends_mult; [apply (tends_const (-1))|]. apply tends_mult.
      + apply (tends_product spares _ (before (kept m)) T).
      + apply (tends_product (fun s _ => spares s (own (kept m))) _ (after (kept m)) (fun _ => T _)).
    - apply (near_weaken (near_both (stay_before g m) (stay_after g m))). intros s Hs [Above Below].
      unfold growth, descending_left. fold (high m s) in *. cbv beta. set (w := product _ _ * product _ _).
      assert (L : 1 - cdf g c (high m s) <= 1 - cdf g c (high m s - s)).
      { enough (cdf g c (high m s - s) <= cdf g c (high m s)) by lra. apply (cdf_monotone C). lra. }
      lapply (is_RInt_le _ _ _ _ _ _ L (integral_const _ _ w)
        (integral_between _ 0 _ _ (all_spare_integrable (cdf g c) (rivals_at m s)))); [lra|].
      intros p P. unfold all_spare, rivals_at, w. rewrite product_map, (product_perm _ _ _ (all_rivals m Fixed)).
      unfold beside. rewrite product_app. pose proof (Range (high m s)).
      apply Rmult_le_compat; try (apply product_unit; intros l _; unfold spares; pose proof (Range (at_step m s l));
        unfold high in *; lra);
        apply product_le; [intros l ?%Above%(cdf_monotone C)|intros l ?%Below%(cdf_monotone C)];
        pose proof (Range (at_step m s l)); unfold spares; fold (high m s); cases; lra.
    - unfold descending_saving. simpl. rewrite product_map, map_length, product_const. unfold speed_of. lra.
  Qed.
End Curve.
