(** Staged Kleinberg-Tardos. A stage's curve is its length times its distribution function. *)

From CutDensity Require Export Masses Race.

Section Staged.
  Variables (g : grid) (last : stage).

  Fixpoint staged_chance (stages : list stage) (x : R) (ys : list R) : R :=
    match stages with
    | [] => cdf g last x * / (cdf g last x + sum (cdf g last) ys)
    | c :: later =>
        let mass := cdf g c x + sum (cdf g c) ys in cdf g c x * moment 0 mass + exp (- mass) * staged_chance later x ys
    end.

  Definition stage_share (c : curve) (e : entry) (h : R) (moments : nat -> R) : R :=
    (speed_of c e - h * value_of g c e) * moments 0%nat - speed_of c e * value_of g c e * moments 1%nat.

  (** [mass c] is the sum of c over all coordinates, and h that of the earlier stages' speeds at e. *)
  Fixpoint staged_share (stages : list stage) (mass : curve -> R) (e : entry) (h : R) : R :=
    match stages with
    | [] => stage_share last e h (fun j => endless_moment j (mass last))
    | c :: later =>
      stage_share c e h (fun j => moment j (mass c)) + exp (- mass c) * staged_share later mass e (h + speed_of c e)
    end.

  Definition is_staged (stages : list stage) : bool :=
    is_stage g last && Qlt_bool 0 (least last) && Qlt_bool 0 (total g last) && all (is_stage g) stages.
End Staged.

Section Realizable.
  Variables (k : nat) (r : R -> R).
  Hypothesis (nonnegative : forall x, 0 <= r x) (rises : forall x y, x <= y -> r x <= r y).

  Lemma stage_realizable Q : realizable k Q -> realizable k (fun u i =>
    let mass := r (u i) + sum r (map u (others k i)) in r (u i) * moment 0 mass + exp (- mass) * Q u i).
  Proof.
    intros HQ. set (free := fun t x => exp (- (r x * t))). set (speed := fun t x => r x * free t x).
    assert (All : forall t ys, product (free t) ys = exp (- (sum r ys * t))).
    { intros. unfold free. rewrite product_exp. f_equal. induction ys; simpl; lra. }
    assert (Wins : forall x ys t, r x * (t ^ 0 * exp (- ((r x + sum r ys) * t))) = speed t x * product (free t) ys).
    { intros. rewrite All. unfold speed, free. rewrite Rmult_assoc, <- exp_plus, Rmult_1_l. do 2 f_equal. ring. }
    eapply realizable_ext; [apply (reach_race k free speed r) with (B := fun _ _ => 0); [..|apply HQ]|].
    - intros x t t' _. eapply integral_eq;
        [apply (integral_primitive (fun s => - free s x) (fun s => speed s x))|easy|ring];
        intros s; unfold speed, free; auto_derive; auto. ring.
    - intros x t Ht. pose proof (nonnegative x). pose proof (exp_pos (- (r x * t))).
      assert (free t x <= 1) by (rewrite <- exp_0; apply exp_le; nra). unfold speed, free in *. nra.
    - intros x y t t' ?%rises ? _. unfold free. rewrite <- !exp_plus. split; apply exp_le; nra.
    - intros x ys. apply (integrable_ext _ _ (Wins x ys)), integrable_continuous. intros t.
      apply derivable_continuous. now auto_derive.
    - apply reach_start. intros. unfold free. now rewrite Rmult_0_r, Ropp_0, exp_0.
    - intros u i Hi. cbv beta zeta. rewrite Rplus_0_l. f_equal.
      + apply integral_value. apply (integral_eq _ _ _ _ _ _ (integral_scale _ _ _ _ _ (moment_is 0 _))
            (Wins _ _) eq_refl).
      + unfold all_free. rewrite <- (product_map u (free 1)), All, !sum_map, (sum_others _ k i Hi).
        now rewrite Rmult_1_r.
  Qed.
End Realizable.

(** A stage without end is the limit of long ones. *)
Lemma endless_realizable k (r : R -> R) : (forall x, 0 <= r x) -> (forall x y, x <= y -> r x <= r y) ->
  realizable k (table_from k (fun x ys => r x * / (r x + sum r ys))).
Proof.
  intros P M. apply (realizable_limit k (table_from k (fun x ys => r x * / (r x + sum r ys) * / (r x + sum r ys)))).
  intros n N%lt_0_INR. eexists. split.
  - apply (stage_realizable k (fun x => INR n * r x));
      [intros x; specialize (P x)|intros x y ?%M|apply realizable_none]; nra.
  - intros u i _. unfold table_from. cbv beta zeta. rewrite sum_scale, <- Rmult_plus_distr_l.
    pose proof (sum_nonneg r (map u (others k i)) (fun y _ => P y)). set (s := _ + sum r _) in *.
    destruct (P (u i)) as [L| <-]; [|apply Rabs_le; lra]. assert (S : 0 < s) by (unfold s; lra).
    pose proof (moment_first (INR n * s)) as F. pose proof (exp_pos (- (INR n * s))).
    assert (D : exp (- (INR n * s)) <= / (INR n * s)).
    { rewrite exp_Ropp. apply Rinv_le_contravar; [nra|]. pose proof (exp_ineq1_le (INR n * s)). lra. }
    replace (moment 0 _) with ((1 - exp (- (INR n * s))) / (INR n * s)) by (rewrite <- F; field; lra).
    replace (_ - _) with (- (r (u i) / s * exp (- (INR n * s)))) at 1 by (field; lra).
    replace (_ * / s * / s / _) with (r (u i) / s * / (INR n * s)) by (field; lra).
    pose proof (Rdiv_lt_0_compat _ _ L S). apply Rabs_le. nra.
Qed.

Section Sound.
  Context {g : grid} {last : stage} {stages : list stage} (good : is_staged g last stages = true).

  Let stage_ok (c : stage) : Prop := is_curve g c = true /\ is_stage g c = true.

  Lemma stages_ok : stage_ok last /\ List.Forall stage_ok stages /\ 0 < Q2R (least last) /\ 0 < cdf g last 1.
  Proof.
    assert (Ok : forall c, is_stage g c = true -> stage_ok c) by (split; auto; now apply stage_curve).
    apply andb_prop in good as [[[L%Ok ?]%andb_prop ?]%andb_prop A]. unpack. rewrite cdf_above by (apply L || lra).
    repeat (split; auto). apply Forall_forall. intros c Hc. apply Ok, (all_spec _ _ A c Hc).
  Qed.

  Lemma staged_realizable k : realizable k (table_from k (staged_chance g last stages)).
  Proof.
    destruct stages_ok as ([L _] & A & _). clear good. induction A as [|c later [C _] _ IH].
    - apply endless_realizable; [apply (cdf_range L)|apply (cdf_monotone L)].
    - apply (stage_realizable k (cdf g c)); [apply (cdf_range C)|apply (cdf_monotone C)|apply IH].
  Qed.

  Lemma staged_corner : sure_at_corner (staged_chance g last stages).
  Proof.
    intros ys Z. destruct stages_ok as ([L _] & A & P). clear good.
    assert (S : forall c, is_curve g c = true -> cdf g c 1 + sum (cdf g c) ys = cdf g c 1).
    { intros c C. rewrite sum_zero; [ring|]. intros y ->%Z. apply (cdf_below C), Rle_refl. }
    induction A as [|c later [C _] _ IH]; simpl; rewrite S by assumption.
    - field. lra.
    - rewrite IH, moment_first. ring.
  Qed.

  Lemma staged_rate (m : move g) :
    rate (growth m (staged_chance g last stages))
      (staged_share g last stages (mass_of g (own (seen m) :: beside (seen m)) (rest m)) (own (seen m)) 0).
  Proof.
    destruct stages_ok as (L & A & Positive & _). clear good. set (mass := mass_of _ _ _). set (e := own (seen m)).
    assert (Own : forall c, stage_ok c ->
      moves (fun s => cdf g c (high m s - s)) (fun s => cdf g c (high m s)) (value_of g c e) (speed_of c e)).
    { intros c [C _]. apply (own_moves g m c C). }
    assert (Mass : forall c, stage_ok c ->
      moves (fun s => cdf g c (high m s - s) + sum (cdf g c) (rivals_at m s))
            (fun s => cdf g c (high m s) + sum (cdf g c) (rivals_at m s)) (mass c) (speed_of c e + 0)).
    { intros c H. unfold mass, mass_of. cbn [sum fold_right]. rewrite Rplus_assoc.
      apply (moves_plus (Own c H)), moves_still.
      destruct H as [C [_ Lin]%stage_curve].
      eapply tends_eq; [apply tends_plus; [|apply (tends_const (Q2R (slope c) * rest m))]| |].
      - apply (tends_sum _ _ (beside (kept m)) (fun l => all_tend g m c l C)).
      - apply near_always. intros s _. unfold rivals_at.
        now rewrite sum_map, (sum_perm _ _ _ (rivals_split g m)), sum_app, rest_linear.
      - f_equal. rewrite beside_seen. symmetry. apply (sum_map (entry_of m) (value_of g c)). }
    assert (exists p d, moves (fun s => staged_chance g last stages (high m s - s) (rivals_at m s))
                              (fun s => staged_chance g last stages (high m s) (rivals_at m s)) p d /\
                        forall h, staged_share g last stages mass e h = d - h * p) as (p & d & [_ M] & ->).
    2:{ rewrite Rmult_0_l, Rminus_0_r. now apply rate_tends. }
    induction A as [|c later C _ (p & d & M & E)]; cbn [staged_chance staged_share].
    - assert (P : 0 < mass last).
      { apply (Rlt_le_trans _ _ _ Positive), (mass_range g last _ _ (proj2 L)). rewrite beside_seen.
        apply (filled g m). }
      do 2 eexists. split.
      + assert (0 < mass last / 2 < mass last) as [Half Low] by lra.
        apply (moves_mult (Own _ L) (moves_alternating _ _ 0 (endless_alternating _ Half) Low (Mass _ L))).
      + intros. unfold stage_share. ring.
    - assert (Low : mass c - 1 < mass c) by lra. do 2 eexists. split.
      + apply (moves_plus (moves_mult (Own _ C) (moves_alternating moment _ 0 (moment_alternating _) Low (Mass _ C)))
                          (moves_mult (moves_alternating _ _ 0 (exp_alternating _) Low (Mass _ C)) M)).
      + intros h. rewrite E. unfold stage_share. ring.
  Qed.
End Sound.
