(** Terminals race for the points over a unit of time. Three of the four scheme types are made of races. *)

From CutDensity Require Export Realizable.

Section Terminals.
  Variable k : nat.

  (** A process that gives out the chances B, leaves u free with chance [A u], and can be followed by any other. *)
  Definition reach (B : table) (A : point -> R) : Prop :=
    forall Q, realizable k Q -> realizable k (fun u i => B u i + A u * Q u i).

  Lemma reach_ext B A B' A' :
    reach B A -> (forall u i, (i < k)%nat -> B u i = B' u i) -> (forall u, A u = A' u) -> reach B' A'.
  Proof. intros H EB EA Q HQ. apply (realizable_ext _ _ _ (H Q HQ)). intros. now rewrite EB, EA. Qed.

  Definition all_free (free : R -> R) (u : point) : R := product (fun l => free (u l)) (seq 0 k).

  Lemma reach_start free : (forall x, free x = 1) -> reach (fun _ _ => 0) (all_free free).
  Proof.
    intros E Q HQ. apply (realizable_ext _ _ _ HQ). intros. unfold all_free. rewrite product_one; auto. ring.
  Qed.

  Lemma reach_stop B A : reach B A -> realizable k B.
  Proof. intros H. apply (realizable_ext _ _ _ (H _ (realizable_none k))). intros. ring. Qed.

  Section Slot.
    (** The chance that one terminal has not taken a point falls from s to s', and by a larger share for a larger
        coordinate. *)
    Variables s s' : R -> R.
    Hypothesis falls : forall x, 0 <= s' x <= s x.
    Hypothesis orderly : forall x y, x <= y -> s y <= s x /\ s' y * s x <= s' x * s y.

    Lemma reach_turn l B (W : point -> R) :
      reach B (fun u => s (u l) * W u) ->
      reach (fun u i => B u i + indicator (Nat.eqb l i) * (s (u l) - s' (u l)) * W u) (fun u => s' (u l) * W u).
    Proof.
      intros H Q HQ. set (stays := fun x => if Rlt_dec 0 (s x) then s' x / s x else 0).
      assert (E : forall x, s' x = s x * stays x /\ 0 <= stays x <= 1 /\ (s x = 0 -> stays x = 0)).
      { intros x. pose proof (falls x). unfold stays. cases; [|lra].
        assert (s' x = s x * (s' x / s x)) by (field; lra). nra. }
      eapply realizable_ext; [apply H, (realizable_turn k l (fun x => 1 - stays x) Q); auto|].
      - intros x. pose proof (E x). lra.
      - intros x y [L C]%orderly. destruct (E x) as (Ex & ? & ?), (E y) as (Ey & ? & ?), (falls y).
        destruct (Req_dec (s y) 0); [lra|]. rewrite Ex, Ey in C. assert (0 < s x * s y) by nra. nra.
      - intros u i _. destruct (E (u l)) as [-> _]. ring.
    Qed.

    Let so_far (m : nat) (u : point) (l : nat) : R := if Nat.ltb l m then s' (u l) else s (u l).

    Lemma reach_slot B :
      reach B (all_free s) ->
      exists W, reach (fun u i => B u i + (s (u i) - s' (u i)) * W u i) (all_free s') /\
                forall u i, product s' (map u (others k i)) <= W u i <= product s (map u (others k i)).
    Proof.
      intros H. set (W := fun u i => product (so_far i u) (others k i)). exists W. split.
      2:{ intros u i. rewrite !product_map. split; apply product_le; intros l _; pose proof (falls (u l));
            unfold so_far; cases; lra. }
      assert (A : forall m, (m <= k)%nat ->
        reach (fun u i => B u i + if Nat.ltb i m then (s (u i) - s' (u i)) * W u i else 0)
              (fun u => product (so_far m u) (seq 0 k))).
      { induction m as [|m IH]; intros Hm; [apply (reach_ext _ _ _ _ H); auto; intros; simpl; ring|].
        eapply reach_ext;
          [eapply reach_turn with (l := m) (W := fun u => W u m); eapply reach_ext; [apply IH; lia|reflexivity|]| |].
        - intros u. simpl. rewrite (product_others _ k m) by lia. unfold so_far at 1. now rewrite Nat.ltb_irrefl.
        - intros u i _. cbv beta. cases; subst; try lia; ring.
        - intros u. rewrite (product_others _ k m) by lia. f_equal; [|apply product_ext; intros l ?%in_others];
            unfold so_far; cases; auto; lia. }
      apply (reach_ext _ _ _ _ (A k (le_n _))); [intros; cases; auto; lia|].
      intros u. apply product_ext. intros l ?%in_terminals. unfold so_far. cases; auto; lia.
    Qed.
  End Slot.

  (** At time t one terminal has not yet taken a point with coordinate x with chance [free t x], which falls at the
      speed [speed t x]. *)
  Variables (free speed : R -> R -> R) (top : R -> R).
  Hypothesis speed_is : forall x t t', 0 <= t <= t' -> is_RInt (fun s => speed s x) t t' (free t x - free t' x).
  Hypothesis ranges : forall x t, 0 <= t <= 1 -> 0 <= speed t x <= top x /\ 0 <= free t x.
  Hypothesis orderly : forall x y t t', x <= y -> 0 <= t <= t' -> t' <= 1 ->
    free t y <= free t x /\ free t' y * free t x <= free t' x * free t y.
  Hypothesis wins_integrable : forall x ys, integrable (fun t => speed t x * product (free t) ys).

  Definition wins (x : R) (ys : list R) (t : R) : R := integral (fun s => speed s x * product (free s) ys) 0 t.

  Lemma free_falls x t t' : 0 <= t <= t' -> t' <= 1 -> 0 <= free t x - free t' x <= (t' - t) * top x.
  Proof.
    intros H ?. rewrite <- (Rmult_0_r (t' - t)) at 1.
    split; [apply (is_RInt_le _ _ _ _ _ _ (proj2 H) (integral_const _ _ _) (speed_is x _ _ H))
           |apply (is_RInt_le _ _ _ _ _ _ (proj2 H) (speed_is x _ _ H) (integral_const _ _ _))];
      intros; apply ranges; lra.
  Qed.

  Lemma rivals_fall ys t t' : 0 <= t <= t' -> t' <= 1 -> 0 <= product (free t') ys <= product (free t) ys.
  Proof. intros H1 H2. apply product_le. intros y _. pose proof (free_falls y t t' H1 H2). destruct (ranges y t'); lra.
  Qed.

  Lemma wins_between x ys t t' : 0 <= t <= t' -> t' <= 1 ->
    product (free t') ys * (free t x - free t' x) <= wins x ys t' - wins x ys t
    <= product (free t) ys * (free t x - free t' x).
  Proof.
    intros H ?. pose proof (integral_between _ 0 t t' (wins_integrable x ys)) as I.
    pose proof (fun c => integral_scale _ _ _ c _ (speed_is x _ _ H)) as S.
    split; [apply (is_RInt_le _ _ _ _ _ _ (proj2 H) (S _) I)|apply (is_RInt_le _ _ _ _ _ _ (proj2 H) I (S _))];
      intros s Hs; destruct (ranges x s), (rivals_fall ys t s), (rivals_fall ys s t'); try lra; nra.
  Qed.

  (** In each of n slots all terminals have a turn. The order within a slot matters less as n grows. *)
  Lemma reach_race B :
    reach B (all_free (free 0)) ->
    reach (fun u i => B u i + wins (u i) (map u (others k i)) 1) (all_free (free 1)).
  Proof.
    intros H Q HQ. apply (realizable_limit k (fun u i => top (u i) * product (free 0) (map u (others k i)))).
    intros n N%lt_0_INR. set (d := / INR n). assert (D : 0 < d) by now apply Rinv_0_lt_compat.
    assert (One : INR n * d = 1) by (unfold d; field; lra).
    assert (A : forall j, INR j * d <= 1 -> exists B', reach B' (all_free (free (INR j * d))) /\ forall u i,
      let ys := map u (others k i) in Rabs (B' u i - B u i - wins (u i) ys (INR j * d))
                                      <= d * top (u i) * (product (free 0) ys - product (free (INR j * d)) ys)).
    { induction j as [|j IH].
      - intros _. simpl. rewrite Rmult_0_l. exists B. split; auto. intros u i. unfold wins, integral.
        rewrite RInt_point. apply Rabs_le. unfold zero. simpl. lra.
      - rewrite S_INR. intros T. pose proof (pos_INR j). destruct IH as (B' & R' & E); [lra|].
        assert (L : 0 <= INR j * d <= (INR j + 1) * d) by nra.
        destruct (reach_slot (free (INR j * d)) (free ((INR j + 1) * d))) with (B := B') as (W & R'' & HW); auto.
        { intros x. pose proof (free_falls x _ _ L T). destruct (ranges x ((INR j + 1) * d)); lra. }
        eexists. split; [apply R''|]. intros u i ys. specialize (E u i). specialize (HW u i). cbv zeta in E.
        fold ys in E, HW. apply Rabs_le_between in E. pose proof (wins_between (u i) ys _ _ L T).
        pose proof (free_falls (u i) _ _ L T) as F. replace (_ * d - _ * d) with d in F by ring.
        set (fall := free _ (u i) - _) in *. set (p := product (free (INR j * d)) ys) in *.
        set (p' := product (free ((INR j + 1) * d)) ys) in *.
        assert (fall * (p - p') <= d * top (u i) * (p - p')) by nra.
        assert (fall * p' <= fall * W u i <= fall * p) by nra. cbv beta. fold fall. apply Rabs_le. lra. }
    destruct (A n) as (B' & R' & E); [lra|]. rewrite One in *. eexists. split; [apply (R' Q HQ)|]. intros u i _.
    eapply Rle_trans; [|eapply Rle_trans; [apply (E u i)|]]; [right; f_equal; ring|].
    destruct (rivals_fall (map u (others k i)) 0 1), (ranges (u i) 0); try lra.
    assert (0 <= d * top (u i)) by nra. unfold Rdiv. fold d. nra.
  Qed.
End Terminals.
