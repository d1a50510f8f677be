(** Turn sequences, for k terminals. A turn is a place, from 0, and a curve: its chance times its distribution function.
    After the turns, the last place takes the rest. docs/schemes.md has the formulas. *)

From CutDensity Require Export Moves Realizable Seatings.

Definition turn : Type := nat * curve.

(** For each place, the chance that its turns so far have spared a coordinate. *)
Definition sparing := nat -> R -> R.

Section Turns.
  Variables (g : grid) (k : nat).

  Definition spared (t : turn) (Q : sparing) : sparing :=
    fun p x => if Nat.eqb p (fst t) then Q p x * (1 - cdf g (snd t) x) else Q p x.

  (** A sum over the turns. W sees a turn's place, its chance to take a coordinate, and what went before. *)
  Fixpoint over_turns (W : nat -> (R -> R) -> sparing -> R) (turns : list turn) (Q : sparing) : R :=
    match turns with
    | [] => W (pred k) (fun _ => 1) Q
    | t :: later => W (fst t) (cdf g (snd t)) Q + over_turns W later (spared t Q)
    end.

  Definition takes (x : R) (ys : list R) (p : nat) (h : R -> R) (Q : sparing) : R :=
    h x * Q p x * seatings (fun y q => Q q y) (others k p) ys.

  Definition turns_chance (turns : list turn) : formula :=
    fun x ys => / INR (fact k) * over_turns (takes x ys) turns (fun _ _ => 1).

  Definition idle (Q : sparing) (p : nat) (es : list entry) : R :=
    seatings (fun e q => Q q (coordinate e)) (others k p) es.

  (** [D p] is the derivative of [Q p] at the entry e. *)
  Fixpoint turns_sum (turns : list turn) (Q : sparing) (D : nat -> R) (e : entry) (es : list entry) : R :=
    match turns with
    | [] => D (pred k) * idle Q (pred k) es
    | (p, c) as t :: later =>
        let gain := speed_of c e * Q p (coordinate e) + value_of g c e * D p in
        gain * idle Q p es + turns_sum later (spared t Q) (fun q => if Nat.eqb q p then D p - gain else D q) e es
    end.

  Definition turns_share (turns : list turn) (v : view entry) : R :=
    / INR (fact k) * turns_sum turns (fun _ _ => 1) (fun _ => 0) (own v) (beside v).

  Definition is_turn (t : turn) : bool := Nat.ltb (fst t) k && is_curve g (snd t) && Qle_bool (total g (snd t)) 1.

  Definition is_sure (p : nat) (t : turn) : bool := if Nat.eqb (fst t) p then Qeq_bool (total g (snd t)) 1 else false.

  Definition is_turns (turns : list turn) : bool :=
    Nat.ltb 0 k && all is_turn turns && all (fun p => some (is_sure p) turns) (others k (pred k)).

  Definition turn_ok (t : turn) : Prop :=
    (fst t < k)%nat /\ is_curve g (snd t) = true /\ forall x, 0 <= cdf g (snd t) x <= 1.

  Lemma turns_ok turns : is_turns turns = true -> (pred k < k)%nat /\ List.Forall turn_ok turns.
  Proof.
    intros [[?%Nat.ltb_lt A]%andb_prop _]%andb_prop. split; [lia|]. apply Forall_forall.
    intros t [[?%Nat.ltb_lt C]%andb_prop ?]%(all_spec _ _ A)%andb_prop. unpack. do 2 (split; auto).
    intros x. pose proof (cdf_range C x). lra.
  Qed.

  (** ** One order of the terminals *)

  Section Order.
    Variable order : list (nat * nat).
    Hypothesis (all_seated : map fst order = seq 0 k) (all_filled : Permutation (seq 0 k) (map snd order)).

    Definition factor_for (u : point) (i p : nat) (h : R -> R) (Q : sparing) (l q : nat) : R :=
      if Nat.eqb l i then indicator (Nat.eqb q p) * (h (u i) * Q p (u i)) else Q q (u l).

    Definition takes_in (u : point) (i p : nat) (h : R -> R) (Q : sparing) : R :=
      product (fun seat => factor_for u i p h Q (fst seat) (snd seat)) order.

    Let still (Q : sparing) (u : point) : R := product (fun seat => Q (snd seat) (u (fst seat))) order.

    Lemma sitter p : (p < k)%nat ->
      exists l, (forall c Q u, still (spared (p, c) Q) u = (1 - cdf g c (u l)) * still Q u) /\
      forall u i h Q, (i < k)%nat -> takes_in u i p h Q = h (u l) * indicator (Nat.eqb l i) * still Q u.
    Proof.
      intros P%in_terminals. rewrite all_filled in P.
      apply in_map_iff in P as ([l ?] & [= ->] & (a & b & Split)%in_split).
      assert (E : Permutation order ((l, p) :: a ++ b)) by now rewrite Split, <- Permutation_middle.
      set (rest := a ++ b) in E. clearbody rest. clear Split.
      pose proof (seq_NoDup k 0) as L. pose proof L as P. rewrite <- all_seated, E in L. rewrite all_filled, E in P.
      apply NoDup_cons_iff in L as [L _], P as [P _]. simpl in L, P.
      assert (Other : forall seat, In seat rest -> fst seat <> l /\ snd seat <> p).
      { intros seat S. split; intros <-; [apply L, (in_map fst _ _ S)|apply P, (in_map snd _ _ S)]. }
      exists l. unfold still, takes_in.
      split; intros; rewrite !(product_perm _ _ _ E); simpl; fold (@product (nat * nat)).
      - unfold spared at 1. simpl. rewrite Nat.eqb_refl, (product_ext _ (fun seat => Q (snd seat) (u (fst seat))));
          [ring|].
        intros seat []%Other. unfold spared. simpl. now cases.
      - unfold factor_for at 1. destruct (Nat.eqb_spec l i) as [->|].
        + rewrite Nat.eqb_refl, (product_ext _ (fun seat => Q (snd seat) (u (fst seat)))); [simpl; ring|].
          intros seat []%Other. unfold factor_for. now cases.
        + assert (I : In i (map fst order)) by now rewrite all_seated, in_terminals. rewrite E in I.
          destruct I as [|(seat & <- & S)%in_map_iff]; [easy|]. destruct (Other _ S), (in_split _ _ S) as (x & y & ->).
          rewrite (product_app _ x). simpl. unfold factor_for at 2. cases; try easy. ring.
    Qed.

    Lemma order_realizable turns : (pred k < k)%nat -> List.Forall turn_ok turns ->
      realizable k (fun u i => over_turns (takes_in u i) turns (fun _ _ => 1)).
    Proof.
      intros Last Good.
      enough (exists P, realizable k P /\ forall Q u i, (i < k)%nat ->
        over_turns (takes_in u i) turns Q = still Q u * P u i) as (P & H & E).
      { apply (realizable_ext _ _ _ H). intros. rewrite E by assumption. unfold still. rewrite product_one; auto.
        ring. }
      induction Good as [|[p c] later (Place & C & Range) _ (P & H & E)].
      - destruct (sitter _ Last) as (l & _ & T). eexists. split; [apply (realizable_sure k l)|]. intros. simpl.
        rewrite T; auto. ring.
      - destruct (sitter _ Place) as (l & S & T). eexists.
        split; [apply (realizable_turn k l _ P Range (cdf_monotone C) H)|].
        intros. simpl in *. rewrite T, E, S by assumption. ring.
    Qed.
  End Order.

  Lemma takes_over_orders u i p h Q : (i < k)%nat -> (p < k)%nat ->
    sum (fun order => takes_in order u i p h Q) (orders (seq 0 k) (seq 0 k)) = takes (u i) (map u (others k i)) p h Q.
  Proof.
    intros Hi Hp. unfold takes_in, takes.
    rewrite (sum_orders (factor_for u i p h Q)), (seatings_perm _ _ _ (others_perm k i Hi)).
    rewrite (seatings_map u _ (factor_for u i p h Q)) by (intros l q []%in_others; unfold factor_for; now cases).
    cbn [seatings]. rewrite (sum_single _ k p); auto; intros; unfold factor_for at 1; rewrite Nat.eqb_refl;
      fold (others k p);
      cases; try easy; ring.
  Qed.

  (** ** All orders *)

  Variable turns : list turn.
  Hypothesis good : is_turns turns = true.

  Lemma turns_realizable : realizable k (table_from k (turns_chance turns)).
  Proof.
    destruct (turns_ok _ good) as [Last Good]. pose proof (INR_fact_lt_0 k). eapply realizable_ext.
    - apply (realizable_mixture k (fun _ => / INR (fact k))
               (fun order u i => over_turns (takes_in order u i) turns (fun _ _ => 1)) (orders (seq 0 k) (seq 0 k))).
      + intros order []%in_orders; auto using seq_NoDup.
        split; [left; now apply Rinv_0_lt_compat|now apply order_realizable].
      + rewrite (sum_ext _ (fun order => / INR (fact k) * product (fun _ => 1) order)) by (intros; rewrite product_one;
          auto; ring).
        rewrite sum_scale. setoid_rewrite (sum_orders (fun _ _ => 1)).
        rewrite seatings_count, seq_length; auto using seq_NoDup. field. lra.
    - intros u i Hi. cbv beta. rewrite sum_scale. unfold table_from, turns_chance. f_equal.
      generalize (fun (_ : nat) (_ : R) => 1).
      clear good. induction Good as [|t later [Place _] _ IH]; intros Q; cbn [over_turns];
        now rewrite ?sum_plus, takes_over_orders, ?IH.
  Qed.

  Lemma turns_corner ys : S (length ys) = k -> (forall y, In y ys -> y = 0) -> turns_chance turns 1 ys = 1.
  Proof.
    intros Count Zeros. destruct (turns_ok _ good) as [Last Good]. apply andb_prop in good as [_ Sure].
    assert (Takes : forall p h Q, (p < k)%nat -> (forall q, Q q 0 = 1) ->
      takes 1 ys p h Q = h 1 * Q p 1 * INR (fact (length ys))).
    { intros p h Q P Z. unfold takes. rewrite seatings_count; auto using others_distinct; [now intros y q ->%Zeros|].
      apply others_length in P. lia. }
    enough (H : forall Q, (forall q, Q q 0 = 1) ->
      (forall p, In p (others k (pred k)) -> Q p 1 = 0 \/ some (is_sure p) turns = true) ->
                over_turns (takes 1 ys) turns Q = sum (fun p => Q p 1) (seq 0 k) * INR (fact (length ys))).
    { unfold turns_chance. rewrite H, sum_const, seq_length, Rmult_1_r, <- mult_INR; auto;
        [|right; now apply (all_spec _ _ Sure)].
      rewrite <- Count. apply Rinv_l, (INR_fact_neq_0 (S _)). }
    clear Sure. induction Good as [|[p c] later (Place & C & _) _ IH]; intros Q Z Ends; cbn [over_turns];
      rewrite Takes by assumption.
    - rewrite (sum_others _ k _ Last), sum_zero; [ring|]. now intros p []%Ends.
    - simpl in Place, C. rewrite IH.
      + rewrite !(sum_others _ k p Place), (sum_ext (fun q => spared (p, c) Q q 1) (fun q => Q q 1));
          [|intros q []%in_others]; unfold spared; simpl; cases; try easy. ring.
      + intros q. unfold spared. simpl. rewrite Z, (cdf_below C); cases; lra.
      + intros q [E|S]%Ends; unfold spared; simpl; [left; rewrite E; cases; ring|]. cbn [some] in S.
        destruct (is_sure q (p, c)) eqn:E; auto. left. revert E. unfold is_sure. simpl. cases; try congruence. intros.
        unpack.
        rewrite (cdf_above C); nra.
  Qed.

  Lemma seatings_tend (G : R -> nat -> nat -> R) G0 ls : (forall l q, tends (fun s => G s l q) (G0 l q)) ->
    forall places, tends (fun s => seatings (G s) places ls) (seatings G0 places ls).
  Proof.
    intros H. induction ls as [|l ls IH]; intros places; [apply (tends_const 1)|].
    apply (tends_sum (fun s p => G s l p * seatings (G s) _ ls)). intros p. now apply tends_mult.
  Qed.

  Lemma turns_rate (m : move g) : is_fixed g = true ->
    rate (growth m (turns_chance turns)) (turns_share turns (seen m)).
  Proof.
    intros Fixed. destruct (turns_ok _ good) as [_ Good]. set (e := own (seen m)).
    enough (H : forall Q D,
      (forall p, moves (fun s => Q p (high m s - s)) (fun s => Q p (high m s)) (Q p (coordinate e)) (D p)) ->
      (forall p l, tends (fun s => Q p (at_step m s l)) (Q p (coordinate (entry_of m l)))) ->
      exists v, moves (fun s => over_turns (takes (high m s - s) (rivals_at m s)) turns Q)
                      (fun s => over_turns (takes (high m s) (rivals_at m s)) turns Q) v
                        (turns_sum turns Q D e (beside (seen m)))).
    { destruct (H (fun _ _ => 1) (fun _ => 0)) as (v & _ & M%rate_tends); auto using moves_still, tends_const.
      eapply rate_le; [apply (rate_scale (/ INR (fact k))), M| |apply Rle_refl];
        [left; apply Rinv_0_lt_compat, INR_fact_lt_0|].
      apply near_always. intros. unfold growth, turns_chance. lra. }
    assert (Idle :
      forall (Q : sparing) p, (forall p l, tends (fun s => Q p (at_step m s l)) (Q p (coordinate (entry_of m l)))) ->
      tends (fun s => seatings (fun y q => Q q y) (others k p) (rivals_at m s)) (idle Q p (beside (seen m)))).
    { intros Q p T. eapply tends_eq; [apply (seatings_tend (fun s l q => Q q (at_step m s l))
        (fun l q => Q q (coordinate (entry_of m l))) (beside (kept m)) (fun l q => T q l) (others k p))| |].
      - apply near_always. intros s _. rewrite <- (seatings_perm _ _ _ (all_rivals m Fixed)). symmetry.
        now apply seatings_map.
      - rewrite beside_seen. symmetry. now apply seatings_map. }
    clear good. induction Good as [|[p c] later (_ & C & _) _ IH]; intros Q D M T; cbn [over_turns turns_sum fst snd];
      unfold takes at 1.
    - eexists. eapply moves_eq;
        [apply (moves_mult (M (pred k)) (moves_still _ _ (Idle Q (pred k) T)))| |reflexivity|ring].
      apply near_always. intros. unfold takes. split; ring.
    - cbv zeta. pose proof (moves_mult (own_moves g m c C) (M p)) as Gain.
      set (D' := fun q => if Nat.eqb q p then _ else _).
      destruct (IH (spared (p, c) Q) D') as [v Later].
      + intros q. unfold spared, D'. simpl. destruct (Nat.eqb_spec q p) as [->|]; auto.
        eapply moves_eq; [apply (moves_plus (M p) (moves_mult (moves_still _ _ (tends_const (-1))) Gain))|..];
          [apply near_always; split|..]; unfold high, e, value_of, speed_of; simpl; ring.
      + intros q l. unfold spared. simpl. cases; auto. apply tends_mult, tends_minus, all_tend; auto using tends_const.
      + eexists. eapply moves_eq;
          [apply (moves_plus (moves_mult Gain (moves_still _ _ (Idle Q p T))) Later)| |reflexivity|].
        * now apply near_always.
        * unfold e, value_of, speed_of. simpl. ring.
  Qed.
End Turns.
