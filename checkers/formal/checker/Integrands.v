(** The shares of stages and ranks, as sums of products. Each integral over the time becomes a sum over the nodes of a
    rule, and one more summand holds what the rule misses.

    At a node, the exponent is a sum over the kept coordinates and the rest r. As r is 1 less those coordinates, the
    exponential is a product with one factor for each. *)

From Coq Require Import Floats.
From CutDensity Require Export Tables Quadrature.
From CutDensity Require Import Rules.
Open Scope R_scope.

(** A guess at the largest size of a function. *)
Definition height (a : on_cells) : float := fold_right (fun s => greater (extent (hull s))) 0%float a.

Section Grid.
  (** A scheme's share is wanted to about the tolerance, and each of its many series more closely. *)
  Variables (g : grid) (tolerance : float).

  Definition fine : float := (tolerance / 16)%float.

  (** The summand s own (e) prod rival, times exp (- c - sum X) over all kept coordinates. *)
  Definition decayed (s c : range) (X own rival : on_cells) : range * on_cells * on_cells :=
    let least := (fine / greater 1 (extent s * height own))%float in
    let factor := exp_table least (scale_table (negate unity) X) in
    (mul s (exp_range (negate c)), times_table fine own factor, times_table least rival factor).

  Definition ones : on_cells := constant_table g unity.

  (** The stages before have the speeds h, and their masses add up to c + sum X, which is about [passed] at least. *)
  Definition stage_items (endless : bool) (s : stage) (value speed own_X h X : on_cells) (c passed : range) :=
    let '(low, high) := (of_Q (least s), of_Q (most s)) in
    let exposed := plus_table (plus_table (size_table speed) (size_table speed)) (size_table h) in
    let rule := stage_rule endless (middle low) (middle high)
      (tolerance / (height exposed * middle (exp_range (negate passed)))) in
    let missed := on_range endless rule 16 stage_measure low (stops endless (middle low) (middle high)) high in
    let first := minus_table speed (times_table fine h value) in
    let second := times_table fine speed value in
    let slope := of_Q (slope s) in
    decayed (spread missed) c X exposed ones ::
    map (fun n => let t := of_float (time n) in
                  decayed (of_float (amount n)) (add c (mul t slope)) (plus_table X (scale_table t own_X))
                    (minus_table first (scale_table t second)) ones) rule.

  Fixpoint staged_items (last : stage) (stages : list stage) (h X : on_cells) (c passed : range) :=
    let s := hd last stages in
    let '(value, speed) := (value_table g s, speed_table g s) in
    let own_X := minus_table value (scale_table (of_Q (slope s)) (coordinate_table g)) in
    stage_items (if stages then true else false) s value speed own_X h X c passed ++
    match stages with
    | [] => []
    | _ :: later =>
        staged_items last later (plus_table h speed) (plus_table X own_X) (add c (of_Q (slope s)))
          (add passed (of_Q (least s)))
    end.

  (** The summand s own (e) prod rival, times exp (- c r). *)
  Definition with_rest (s c : range) := decayed s c (scale_table (negate c) (coordinate_table g)).

  (** It serves for up to [count] kept coordinates. The ranks before leave [free], and their slopes add up to a. *)
  Fixpoint ranked_items (count : nat) (ranks : list curve) (free : on_cells) (a : range) :=
    match ranks with
    | [] => []
    | c :: later =>
        let '(value, speed, slope) := (value_table g c, speed_table g c, of_Q (slope c)) in
        let steepness :=
          height (cellwise (fun v x => [of_float (middle (hull v) / middle (hull x))]) value (coordinate_table g)) in
        let '(rule, below_base) := rank_rule count (middle slope) steepness (tolerance / height speed) in
        let base := of_nat (S below_base) in
        let missed := on_range false rule (count + 12) (fun _ => rank_measure (size (reciprocal base)) count)
                        Zero (stops false 0 (middle slope)) slope in
        (with_rest (spread missed) a speed (plus_table (size_table free) (scale_table base (size_table value))) ::
         map (fun n => let t := of_float (time n) in
                       with_rest (of_float (amount n)) (add a (mul t slope)) speed
                         (minus_table free (scale_table t value))) rule) ++
        ranked_items count later (minus_table free value) (add a slope)
    end.

  Variables (v : view entry) (r : R).
  Let es : list entry := own v :: beside v.
  Hypothesis (all_located : List.Forall (located g) es) (filled : fills g es r).

  Lemma follows_ones : follows g ones (fun _ => 1).
  Proof. apply follows_constant, has_unit. Qed.

  Lemma decayed_gives s c X a b z y x f h : has s z -> has c y -> follows g X x -> follows g a f -> follows g b h ->
    gives (alike [decayed s c X a b]) v (z * f (own v) * product h (beside v) * exp (- (y + sum x es))).
  Proof.
    intros. eapply adds_up_eq; [eapply (alike_one g); [assumption|enclose..]|]. cbv beta.
    rewrite product_mult, product_exp, sum_scale. unfold es. cbn [sum fold_right]. fold (sum x (beside v)).
    replace (- (y + _)) with (- y + - (1) * x (own v) + - (1) * sum x (beside v)) by ring. rewrite !exp_plus. ring.
  Qed.

  Lemma as_multiple a error bound size : covers a bound -> Rabs error <= bound * size -> 0 <= size ->
    exists z, has (spread a) z /\ error = z * size.
  Proof.
    intros C L%Rabs_le_between ?. destruct (between_ends _ _ _ L) as (t & ? & ->). exists (bound * (2 * t - 1)).
    split; [apply has_spread, covers_shrunk; auto; lra|ring].
  Qed.

  Lemma rest_is : r = 1 - sum coordinate es.
  Proof. destruct filled as (_ & _ & ? & _). lra. Qed.

  Lemma stage_gives endless s value speed own_X h X c passed xh x y :
    is_stage g s = true -> follows g value (value_of g s) -> follows g speed (speed_of s) ->
    follows g own_X (fun e => value_of g s e - Q2R (slope s) * coordinate e) -> follows g h xh -> follows g X x ->
      has c y ->
    gives (alike (stage_items endless s value speed own_X h X c passed)) v
      (exp (- (y + sum x es)) * stage_share g s (own v) (xh (own v)) (fun j =>
        true_moment endless j (mass_of g es r s))).
  Proof.
    intros Good ? ? ? ? ? ?. unfold stage_items. cbv zeta. set (rule := stage_rule _ _ _ _).
    set (missed := on_range _ _ _ _ _ _ _).
    pose proof (mass_range g s es r Good filled) as Range.
    pose proof (value_within_mass g s (own v) (beside v) r Good (proj1 (proj2 filled))) as Within. fold es in Within.
    set (mass := mass_of g es r s) in *. pose proof follows_ones.
    assert (Missed : covers missed (stage_miss endless rule mass)).
    { apply (on_range_spec _ _ _ _ mass _ (stage_measures _ _ _) _ _ _ (has_Q _) _ _ (has_Q _)). nra. }
    pose proof (Rabs_pos (speed_of s (own v))) as Speed. pose proof (Rabs_pos (xh (own v))) as Earlier.
    destruct (as_multiple _ (stage_share g s (own v) (xh (own v)) (fun j => miss endless rule j mass)) _
                (Rabs (speed_of s (own v)) + Rabs (speed_of s (own v)) + Rabs (xh (own v))) Missed) as (z & ? & Error);
                  [|lra|].
    { unfold stage_share, stage_miss. rewrite (Rabs_pos_eq mass) by lra. set (m0 := miss _ _ 0 _).
      set (m1 := miss _ _ 1 _).
      set (F := value_of g s _) in *. set (K := (1 + mass) * _). pose proof (Rabs_pos m0). pose proof (Rabs_pos m1).
      assert (Rabs m0 <= K /\ Rabs (F * m0) <= K /\ Rabs (F * m1) <= K) as (? & ? & ?)
        by (rewrite !Rabs_mult, (Rabs_pos_eq F); unfold K; nra).
      replace (_ - _) with (speed_of s (own v) * m0 + - speed_of s (own v) * (F * m1) + - xh (own v) * (F * m0))
        by ring.
      eapply Rle_trans; [apply Rabs_triang|]. eapply Rle_trans; [apply Rplus_le_compat_r, Rabs_triang|].
      rewrite !(Rabs_mult (- _)), (Rabs_mult _ m0), !Rabs_Ropp. nra. }
    eapply adds_up_eq; [apply (alike_app v [_]); [eapply decayed_gives; enclose|apply alike_map; intros n;
      eapply decayed_gives; enclose]|].
    cbv beta. rewrite (product_one (fun _ => 1)), <- Error by easy.
    erewrite (sum_ext _ _ rule).
    2:{ intros n _. rewrite sum_plus, sum_scale, sum_minus, sum_scale.
        replace (- (y + time_of n * _ + _)) with (- (y + sum x es) + - (mass * time_of n)) by (unfold mass, mass_of;
          rewrite rest_is; ring).
        rewrite exp_plus. reflexivity. }
    unfold stage_share, miss, by_rule. clear. induction rule as [|n rule IH]; simpl in *; lra.
  Qed.

  Lemma staged_gives last stages : is_stage g last = true -> (forall s, In s stages -> is_stage g s = true) ->
    forall h X c passed xh x y, follows g h xh -> follows g X x -> has c y ->
    gives (alike (staged_items last stages h X c passed)) v
      (exp (- (y + sum x es)) * staged_share g last stages (mass_of g es r) (own v) (xh (own v))).
  Proof.
    intros Last. induction stages as [|s later IH]; intros Good h X c passed xh x y ? ? ?;
      cbn [staged_items staged_share hd]; cbv zeta.
    - rewrite app_nil_r. destruct (stage_curve g last Last). apply (stage_gives true); enclose.
    - pose proof (Good s (in_eq _ _)) as S. destruct (stage_curve g s S). rewrite Rmult_plus_distr_l.
      apply alike_app; [apply (stage_gives false); enclose|].
      eapply adds_up_eq; [eapply IH; [auto with datatypes|clear IH; enclose..]|]. cbv beta.
      rewrite <- Rmult_assoc, <- exp_plus. do 2 f_equal.
      unfold mass_of. rewrite sum_plus, sum_minus, sum_scale, rest_is. ring.
  Qed.

  Lemma with_rest_gives s c a b z y f h : has s z -> has c y -> follows g a f -> follows g b h ->
    gives (alike [with_rest s c a b]) v (z * f (own v) * product h (beside v) * exp (- (y * r))).
  Proof.
    intros. eapply adds_up_eq; [eapply decayed_gives; enclose|]. rewrite sum_scale, rest_is. do 3 f_equal. ring.
  Qed.

  Lemma ranked_gives count ranks : (length (beside v) < count)%nat -> (forall c, In c ranks -> is_curve g c = true) ->
    forall free a f y, follows g free (fun e => f (coordinate e)) -> has a y ->
    gives (alike (ranked_items count ranks free a)) v (ranked_share g ranks f y v r).
  Proof.
    intros Few. induction ranks as [|c later IH]; intros Good free a f y ? ?; [easy|]. cbn [ranked_items ranked_share].
    cbv zeta.
    pose proof (Good c (in_eq _ _)). destruct rank_rule as [rule below_base]. set (missed := on_range _ _ _ _ _ _ _).
    apply alike_app; [clear IH|apply IH; [auto with datatypes|apply (follows_minus g _ _ _ (value_of g c))|]; enclose].
    set (x := Q2R (slope c) * r). set (base := INR (S below_base)). assert (Base : 0 < base) by (apply lt_0_INR; lia).
    assert (Missed : covers missed (rank_miss rule base x count 0)).
    { eapply (on_range_spec _ _ _ _ x); [|apply has_Q|apply has_zero|].
      - intros _ bounds _ B. apply rank_measures; [unfold base; enclose|]. intros j. now rewrite Nat.add_0_r.
      - destruct filled as (U & ? & ? & _). pose proof (sum_nonneg coordinate es (fun e E => proj1 (U e E))).
        assert (0 <= r * (1 - r)) by nra. pose proof (Rle_0_sqr (Q2R (slope c))). unfold x, Rsqr in *. nra. }
    set (factors := map _ (beside v)).
    pose proof (weighted_miss rule base x factors Base count 0 ltac:(unfold factors; now rewrite map_length)) as Miss.
    apply (as_multiple _ _ _ _ Missed) in Miss as (z & ? & Error).
    2:{ eapply product_le. intros p _. split; [|apply Rle_refl]. pose proof (Rabs_pos (fst p)).
    pose proof (Rabs_pos (snd p)). nra. }
    eapply adds_up_eq; [apply (alike_app v [_]); [eapply with_rest_gives; enclose|apply alike_map; intros n;
      eapply with_rest_gives; enclose]|].
    cbv beta. unfold factors in Error at 3. rewrite product_map in Error. cbn [fst snd] in Error. fold base.
    set (nodes := sum _ rule) in Error.
    replace (weighted_moment factors x 0) with (weighted_moment factors x 0 - nodes + nodes) by ring.
    rewrite Error, !Rmult_plus_distr_l. f_equal; [ring|]. unfold nodes. rewrite <- !sum_scale. apply sum_ext.
    intros n _.
    replace (- ((y + _) * r)) with (- (y * r) + - (x * time_of n)) by (unfold x; ring). unfold factors.
    rewrite exp_plus, product_map. simpl. ring.
  Qed.
End Grid.
