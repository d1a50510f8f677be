(** At every point, the cut density is at most the reduced density of some admissible list. *)

From CutDensity Require Export Mixtures.

Lemma can_sort {A} (order : A -> A -> Prop) l :
  (forall a b, order a b \/ order b a) -> (forall a b c, order a b -> order b c -> order a c) ->
  exists sorted, Permutation l sorted /\ StronglySorted order sorted.
Proof.
  intros Total Trans. induction l as [|a l (s & P & S)]; [exists []; split; constructor|].
  enough (exists t, Permutation (a :: s) t /\ StronglySorted order t) as (t & ? & ?) by (exists t; now rewrite P).
  clear P. induction S as [|b s S (t & P & T) B]; [exists [a]; repeat constructor|]. destruct (Total a b).
  - exists (a :: b :: s). repeat constructor; auto. revert B. apply Forall_impl. eauto.
  - exists (b :: t). split; [rewrite <- P; constructor|]. constructor; auto. rewrite <- P. now constructor.
Qed.

Lemma filter_perm {A} (test : A -> bool) l : Permutation l (filter test l ++ filter (fun a => negb (test a)) l).
Proof. induction l; simpl; auto. destruct (test a); simpl; [|rewrite <- Permutation_middle]; auto. Qed.

Lemma sorted_before {A} (order : A -> A -> Prop) p a q b : StronglySorted order (p ++ a :: q) -> In b p -> order b a.
Proof.
  induction p; simpl; [easy|]. intros [S F]%StronglySorted_inv [<-|]; auto. rewrite Forall_forall in F.
  auto with datatypes.
Qed.

Lemma sorted_after {A} (order : A -> A -> Prop) p a q b : StronglySorted order (p ++ a :: q) -> In b q -> order a b.
Proof. induction p; simpl; intros [S F]%StronglySorted_inv; auto. now apply Forall_forall. Qed.

Lemma cdf_tends g c x d : tends (fun s => cdf g c (x + s * d)) (cdf g c x).
Proof.
  apply (tends_sum (fun s => rise c (x + s * d))). intros l. apply tends_minus; [|apply tends_const].
  apply tends_evaluate.
  intros e He. apply (near_weaken (tends_mult _ _ _ _ tends_step (tends_const d) e He)). intros s _ ?%Rabs_def2.
  apply Rabs_def1; unfold clamp, Rmin; destruct (Rle_dec x _), (Rle_dec (x + _) _); cases; lra.
Qed.

Section Point.
  Variables (g : grid) (mix : mixture) (k : nat) (u : point) (a b : nat).
  Hypothesis (good : is_mixture g mix = true) (allowed : allows g k) (inside : in_simplex k u).
  Hypothesis (A : (a < k)%nat) (B : (b < k)%nat) (distinct : a <> b) (can_fall : 0 < u b).

  Let moving (l : nat) : bool := Nat.eqb l a || Nat.eqb l b.
  Let keep (l : nat) : bool := moving l || is_fixed g || if Rlt_dec (Q2R (alpha g)) (u l) then true else false.

  (** On a knot, the coordinate that rises counts to the cell above, and any other to the cell below, if there is
      one. *)
  Let fits (l : nat) (c : cell) : Prop :=
    In c (cells g) /\ in_cell c (u l) /\ (l = a -> u l < Q2R (to c)) /\ (l <> a -> 0 < u l -> Q2R (from c) < u l).

  (** In a tie, the coordinate that rises comes first, and the one that falls comes last. *)
  Let above (l l' : nat) : Prop := u l' < u l \/ (u l' = u l /\ (l' = a -> l = a) /\ (l = b -> l' = b)).

  Lemma at_most_one l : (l < k)%nat -> 0 <= u l <= 1.
  Proof.
    destruct inside as [H <-]. split; auto. apply sum_term; [intros ? ?%in_terminals; auto|now apply in_terminals].
  Qed.

  Lemma can_place n : (n <= k)%nat -> exists cell_of, forall l, (l < n)%nat -> keep l = true -> fits l (cell_of l).
  Proof.
    destruct (mixture_ok g mix good) as (T & Alpha & _).
    induction n as [|n IH]; intros N; [now exists (fun _ => Build_cell 0 0 0)|]. destruct IH as [f F]; [lia|].
    assert (exists c, keep n = true -> fits n c) as [c C].
    2:{ exists (fun l => if Nat.eqb l n then c else f l). intros l ?. cases; subst; auto. apply F. lia. }
    destruct (keep n) eqn:K; [|now exists (f n)]. pose proof (at_most_one n N). destruct (Nat.eq_dec n a) as [->|Other].
    - destruct (tiles_up _ _ (u a) T) as (c & ? & ?); [|exists c; repeat split; auto; try lra; easy].
      destruct inside as [P S]. rewrite (sum_others u k a A) in S. rewrite Q2R_zero.
      enough (u b <= sum u (others k a)) by lra.
      apply sum_term; [intros l []%in_others|apply in_others]; auto.
    - destruct (Rlt_dec 0 (u n)).
      + destruct (tiles_down _ _ (u n) T) as (c & ? & ?); [rewrite Q2R_zero; lra|]. exists c.
        repeat split; auto; try lra; easy.
      + destruct (tiles_cover _ (u n) T) as (c & ? & []); auto. exists c. repeat split; auto; try lra; easy.
  Qed.

  Section Sorted.
    Variables (cell_of : nat -> cell) (order : list nat).
    Hypothesis all_fit : forall l, (l < k)%nat -> keep l = true -> fits l (cell_of l).
    Hypothesis (order_is : Permutation (filter keep (seq 0 k)) order) (sorted : StronglySorted above order).

    Let entry_at (l : nat) : entry := {| place := cell_of l; marked := moving l; coordinate := u l |}.
    Let dropped : list nat := filter (fun l => negb (keep l)) (seq 0 k).
    Let entries : list entry := map entry_at order.

    Lemma in_order l : In l order <-> (l < k)%nat /\ keep l = true.
    Proof. now rewrite <- order_is, filter_In, in_terminals. Qed.

    Lemma order_fits l : In l order -> fits l (cell_of l).
    Proof. intros []%in_order. auto. Qed.

    Lemma all_terminals : Permutation (seq 0 k) (order ++ dropped).
    Proof. rewrite <- order_is. apply filter_perm. Qed.

    Lemma order_distinct : NoDup order.
    Proof. rewrite <- order_is. apply NoDup_filter, seq_NoDup. Qed.

    Lemma movers : Permutation (filter moving order) [a; b].
    Proof.
      apply NoDup_Permutation; [apply NoDup_filter, order_distinct|repeat constructor; simpl; intuition|].
      intros l. rewrite filter_In, in_order. unfold keep, moving. simpl. cases; subst; simpl; intuition congruence.
    Qed.

    Lemma b_kept : In b order.
    Proof. apply (filter_In moving). rewrite movers. simpl. auto. Qed.

    Lemma rest_is : 1 - sum coordinate entries = sum u dropped.
    Proof. unfold entries. rewrite <- (proj2 inside), (sum_perm _ _ _ all_terminals), sum_app, sum_map. unfold sum.
    simpl. ring. Qed.

    Lemma none_dropped : is_fixed g = true -> dropped = [].
    Proof. intros F. unfold dropped, keep. rewrite F. generalize (seq 0 k).
      intros ls. induction ls; simpl; now rewrite ?orb_true_r.
    Qed.

    Lemma entries_fill : fills g entries (sum u dropped).
    Proof.
      pose proof rest_is. split; [|split; [|split; [lra|]]].
      - intros e (l & <- & []%in_order)%in_map_iff. now apply at_most_one.
      - apply sum_nonneg. now intros l [?%in_terminals%at_most_one _]%filter_In.
      - intros n N. pose proof (Permutation_length all_terminals) as L. unfold entries.
        rewrite none_dropped in * by (unfold is_fixed; now rewrite N). rewrite seq_length, app_nil_r in L.
        now rewrite map_length, <- L, (allowed n N).
    Qed.

    Lemma entries_admissible : admissible g entries.
    Proof.
      pose proof entries_fill as Filled. pose proof Filled as (_ & Rest & Sum & _). rewrite <- rest_is in Filled.
      destruct (mixture_ok g mix good) as [T _]. pose proof (proj2 (tiles_bounds _ _ T)) as Bounds.
      rewrite Q2R_zero in Bounds.
      unfold entries in *. split; [|split; [|split; [|split; [assumption|split]]]].
      - apply Forall_map, Forall_forall. intros l H. destruct (order_fits l H) as (Cell & [] & _). repeat split; auto.
        simpl. apply in_order in H as [_ K]. intros M. revert K. unfold keep. rewrite M. apply Bounds in Cell.
        pose proof (nothing_merged g mix good) as Z. destruct (is_fixed g); [rewrite Z|cases]; easy || lra.
      - pose proof order_fits as F. pose proof order_distinct as N. apply StronglySorted_Sorted in sorted as S.
        clear - F N S Bounds. induction S as [|l ls S IH H]; simpl; constructor; [apply IH;
          [auto with datatypes|now inversion N]|].
        destruct H as [|l' ls H]; constructor. assert (l <> l') by (inversion N; simpl in *; intuition).
        destruct (F l) as (?%Bounds & [] & _), (F l') as (_ & [] & _ & Strict); auto with datatypes.
        split; simpl; [destruct H; lra|]. destruct H as [|(? & Tie & _)], (Rlt_dec 0 (u l')); try lra.
        lapply Strict; [lra|]. intuition congruence.
      - transitivity (length (filter moving order)); [|now rewrite movers]. clear.
        induction order as [|l ls IH]; simpl; auto.
        destruct (moving l); simpl; auto.
      - apply Rlt_le_trans with (sum coordinate (map entry_at order)); [|lra]. rewrite !sum_map.
        apply (sum_lt _ _ _ b b_kept); [now intros l (_ & [] & _)%order_fits|]. now apply (order_fits b b_kept); auto.
      - intros F. rewrite none_dropped in Sum by assumption. simpl in Sum. rewrite <- Sum, Rplus_0_r, !sum_map.
        assert (Kept : In a order) by (apply (filter_In moving); rewrite movers; apply in_eq).
        apply (sum_lt _ _ _ a Kept); [now intros l (_ & [] & _)%order_fits|]. now apply (order_fits a Kept).
    Qed.

    Lemma mover_moves l c : In l order -> l = a \/ l = b -> is_curve g c = true ->
      moves (fun s => cdf g c (raise u a s l - s)) (fun s =>
        cdf g c (raise u a s l)) (cdf g c (u l)) (pdf c (cell_of l) (u l)).
    Proof.
      intros (Cell & Within & Up & Down)%order_fits Mover C.
      assert (M : moves (fun s => raise u a s l - s) (fun s => raise u a s l) (u l) 1).
      { split; [|eapply tends_eq; [apply (tends_const 1)|same_near|easy]].
        eapply tends_eq; [apply tends_minus; [apply tends_plus; [|apply tends_mult]|]|apply near_always; reflexivity|];
          [apply tends_const|apply tends_step|apply tends_const|apply tends_step|ring]. }
      apply (moves_eq _ _ _ _ _ _ _ _ (moves_evaluate (piece c (cell_of l)) M));
        [|symmetry; now apply cdf_piece|apply Rmult_1_r].
      assert (N : near (fun s => in_cell (cell_of l) (raise u a s l - s) /\ in_cell (cell_of l) (raise u a s l))).
      { unfold in_cell, raise in *. destruct (Nat.eqb_spec l a) as [E%Up|E%Down]; [| |now destruct Mover; subst];
          apply Rminus_lt_0, near_below in E; apply (near_weaken E); simpl; intros; lra. }
      apply (near_weaken N). intros s _ []. split; symmetry; now apply cdf_piece.
    Qed.

    Lemma view_rate v : In v (views moving [] order) ->
      rate (fun s => gain (table_from k (mixed_chance g mix)) (raise u a s) (own v) s)
           (mixed_share g mix (map_view entry_at v) (sum u dropped)).
    Proof.
      intros V. assert (Mover : own v = a \/ own v = b).
      { apply (in_map own) in V. rewrite views_own, movers in V. simpl in V. intuition. }
      pose proof (views_perm _ _ _ V) as P. apply views_split in V. simpl in V.
      assert (Own : In (own v) order) by (rewrite P; apply in_eq). pose proof (proj1 (proj1 (in_order _) Own)) as K.
      unshelve epose (m := Build_move g entry_at v dropped (others k (own v)) (raise u a) _ _ _ _ _ _ _ _).
      - apply Permutation_cons_inv with (own v). now rewrite <- (others_perm _ _ K), all_terminals, P.
      - intros c. now apply mover_moves.
      - intros c l _. apply cdf_tends.
      - intros l [?%in_terminals%at_most_one D]%filter_In. revert D. unfold keep, moving, raise. simpl.
        destruct (is_fixed g); cases; try easy. repeat split; intros; lra.
      - apply near_all. intros l Hl%in_rev. rewrite V in sorted. unfold raise.
        destruct (sorted_before _ _ _ _ _ sorted Hl) as [L|(? & ? & _)].
        + apply Rminus_lt_0, near_below in L. apply (near_weaken L). intros s. cases; lra.
        + apply near_always. intros s. cases; try lra. tauto.
      - apply near_all. intros l Hl. pose proof order_distinct as N. rewrite V in sorted, N. unfold raise.
        assert (l <> own v) by (intros ->; apply NoDup_remove_2 in N; auto with datatypes).
        destruct (sorted_after _ _ _ _ _ sorted Hl) as [L|(? & ? & ?)].
        + assert (Gap : 0 < (u (own v) - u l) / 2) by lra. apply (near_weaken (near_below _ Gap)). intros s. cases; lra.
        + apply near_always. intros s. cases; try lra; intuition congruence.
      - apply (fills_perm _ _ _ _ (Permutation_map entry_at P) entries_fill).
      - apply none_dropped.
      - apply (rate_le _ _ _ _ (mixture_rate g mix good m)); [|apply Rle_refl]. apply near_always. intros s _.
        unfold gain, growth, table_from, high, rivals_at. simpl. right. do 2 f_equal.
        + unfold raise at 1. rewrite Nat.eqb_refl. simpl. ring.
        + apply map_ext_in. intros l []%in_others. unfold raise at 1.
          destruct (Nat.eqb_spec l (own v)); [easy|simpl; ring].
    Qed.

    Lemma sorted_rate :
      rate (fun s => sum (fun i =>
        gain (table_from k (mixed_chance g mix)) (raise u a s) i s) [a; b]) (reduced_density g mix entries).
    Proof.
      eapply rate_le; [apply (rate_sum (fun s v => gain _ (raise u a s) (own v) s) _ _ view_rate)| |].
      - apply near_always. intros s _. rewrite <- (sum_perm _ _ _ movers), <- (views_own moving order []), sum_map.
        apply Rle_refl.
      - unfold reduced_density. rewrite rest_is. unfold entries. change (@nil entry) with (map entry_at []).
        rewrite views_map, sum_map. apply Rle_refl.
    Qed.
  End Sorted.

  Lemma point_reduces : exists es, admissible g es /\
    rate (fun s => sum (fun i =>
      gain (table_from k (mixed_chance g mix)) (raise u a s) i s) [a; b]) (reduced_density g mix es).
  Proof.
    destruct (can_place k (le_n k)) as [cell_of F].
    destruct (can_sort above (filter keep (seq 0 k))) as (order & P & S).
    - intros l l'. unfold above.
      destruct (Rtotal_order (u l) (u l')) as [|[]], (Nat.eq_dec l a), (Nat.eq_dec l' a), (Nat.eq_dec l b);
        intuition congruence.
    - unfold above. intros l1 l2 l3 [|[]] [|[]]; [left; lra..|right; split; [lra|tauto]].
    - eexists. split; [apply (entries_admissible cell_of order)|apply (sorted_rate cell_of order)]; assumption.
  Qed.
End Point.

Theorem reduced_density_rounds g mix ratio k : is_mixture g mix = true -> allows g k ->
  (forall es, admissible g es -> reduced_density g mix es <= ratio) -> rounds_for_terminals k ratio.
Proof.
  intros good K bound. apply (table_rounds k _ _ (mixture_realizable g mix good k K) (mixture_corners g mix good k K)).
  intros u a b U A B N P.
  destruct (point_reduces g mix k u a b good K U A B N P) as (es & L%bound & H). apply (rate_le _ _ _ _ H); auto.
  apply near_always. intros. apply Rle_refl.
Qed.
