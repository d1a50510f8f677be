(** Mixtures, and their reduced density. *)

From Coq Require Export Sorted.
From CutDensity Require Export Leftovers Lowest Turns Cuts.

Inductive scheme :=
| Single (c : curve)
| Descending (c : curve)
| Staged (stages : list stage) (last : stage)
| Ranked (ranks : list curve)
| Turns (turns : list turn).

Definition mixture := list (Q * scheme).

Section Grid.
  Variable g : grid.

  Definition fixed_count : nat := match terminals g with Some k => k | None => O end.

  Definition allows (k : nat) : Prop := forall n, terminals g = Some n -> k = n.

  Definition is_scheme (s : scheme) : bool :=
    match s with
    | Single c | Descending c => is_distribution g c
    | Staged stages last => is_staged g last stages
    | Ranked ranks => is_ranked g ranks
    | Turns turns => is_fixed g && is_turns g fixed_count turns
    end.

  Definition is_mixture (mix : mixture) : bool :=
    tiles 0 (cells g) && (Qle_bool 0 (alpha g) && (negb (is_fixed g) || Qeq_bool (alpha g) 0)) &&
      Qeq_bool (qsum fst mix) 1 &&
    all (fun p => Qle_bool 0 (fst p) && is_scheme (snd p)) mix.

  (** The chance of a label before the leftover is given out, and what that adds. *)
  Definition first_chance (s : scheme) : formula :=
    match s with
    | Single c => single_chance g c
    | Descending c => descending_chance (cdf g c)
    | Staged stages last => staged_chance g last stages
    | Ranked ranks => ranked_chance g ranks (fun _ => 1)
    | Turns turns => turns_chance g fixed_count turns
    end.

  Definition leftover (s : scheme) : formula :=
    match s with
    | Single c => single_left g c
    | Descending c => descending_left (cdf g c)
    | Ranked ranks => ranked_left g ranks
    | Staged _ _ | Turns _ => fun _ _ => 0
    end.

  (** For any number of terminals the leftover gets no label, and [table_rounds] sends it to terminal 0. *)
  Definition chance (s : scheme) : formula :=
    if is_fixed g then fun x ys => first_chance s x ys + leftover s x ys else first_chance s.

  (** What one of the two moving coordinates adds to the density, where r is the sum of the small ones. *)
  Definition first_share (s : scheme) (v : view entry) (r : R) : R :=
    match s with
    | Single c => single_share c v
    | Descending c => descending_share g c v
    | Staged stages last => staged_share g last stages (mass_of g (own v :: beside v) r) (own v) 0
    | Ranked ranks => ranked_share g ranks (fun _ => 1) 0 v r
    | Turns turns => turns_share g fixed_count turns v
    end.

  Definition saving (s : scheme) (v : view entry) : R :=
    match s with
    | Single c => single_saving c v
    | Descending c => descending_saving g c v
    | Ranked ranks => ranked_saving g ranks v
    | Staged _ _ | Turns _ => 0
    end.

  Definition share (s : scheme) (v : view entry) (r : R) : R := first_share s v r + if is_fixed g then - saving s v
    else 0.

  Definition mixed_chance (mix : mixture) : formula := fun x ys => sum (fun p => Q2R (fst p) * chance (snd p) x ys) mix.

  Definition mixed_share (mix : mixture) (v : view entry) (r : R) : R :=
    sum (fun p => Q2R (fst p) * share (snd p) v r) mix.

  Definition reduced_density (mix : mixture) (es : list entry) : R :=
    sum (fun v => mixed_share mix v (1 - sum coordinate es)) (views marked [] es).

  Definition placed (e : entry) : Prop :=
    In (place e) (cells g) /\ in_cell (place e) (coordinate e) /\ (marked e = false ->
      Q2R (alpha g) < Q2R (to (place e))).

  Definition precedes (e e' : entry) : Prop :=
    coordinate e' <= coordinate e /\ Q2R (from (place e')) < Q2R (to (place e)).

  (** The domain of the reduced density. *)
  Definition admissible (es : list entry) : Prop :=
    List.Forall placed es /\ Sorted precedes es /\ length (filter marked es) = 2%nat /\
    fills g es (1 - sum coordinate es) /\ sum (fun e => Q2R (from (place e))) es < 1 /\
    (is_fixed g = true -> 1 < sum (fun e => Q2R (to (place e))) es).

  Variable mix : mixture.
  Hypothesis good : is_mixture mix = true.

  Lemma mixture_ok : tiles 0 (cells g) = true /\ 0 <= Q2R (alpha g) /\ sum (fun p => Q2R (fst p)) mix = 1 /\
    forall p, In p mix -> 0 <= Q2R (fst p) /\ is_scheme (snd p) = true.
  Proof.
    apply andb_prop in good as [H A]. unpack. do 3 (split; auto). intros p Hp%(all_spec _ _ A). now unpack.
  Qed.

  Lemma nothing_merged : is_fixed g = true -> Q2R (alpha g) = 0.
  Proof. unfold is_mixture in good. intros F. rewrite F in good. cbn [negb orb] in good. now unpack. Qed.

  Lemma allowed_count k : allows k -> is_fixed g = true -> fixed_count = k.
  Proof. unfold allows, is_fixed, fixed_count. destruct (terminals g); [symmetry; auto|easy]. Qed.

  Lemma mixture_realizable k : allows k -> realizable k (table_from k (mixed_chance mix)).
  Proof.
    intros K. destruct mixture_ok as (_ & _ & W & H).
    apply (realizable_mixture k (fun p => Q2R (fst p)) (fun p => table_from k (chance (snd p)))); auto.
    intros [w s] [? S]%H. split; auto. unfold chance. pose proof (allowed_count k K) as Count.
    assert (Nothing_left : forall f, realizable k (table_from k f) ->
      realizable k (table_from k (fun x ys => f x ys + 0))).
    { intros f F. apply (realizable_ext _ _ _ F). intros. symmetry. apply Rplus_0_r. }
    destruct s as [c|c|stages last|ranks|turns]; cbn [snd is_scheme first_chance leftover] in *; destruct (is_fixed g).
    - now apply single_left_realizable.
    - now apply single_realizable.
    - destruct (distribution_ok g c S) as (C & _ & Range).
      apply (descending_left_realizable _ Range (cdf_monotone C)), (cdf_below C), Rle_refl.
    - destruct (distribution_ok g c S) as (C & _ & Range).
      apply (reach_stop _ _ _ (descending_reach _ Range (cdf_monotone C) k)).
    - now apply Nothing_left, staged_realizable.
    - now apply staged_realizable.
    - now apply ranked_left_realizable.
    - apply (reach_stop _ _ _ (ranked_reach g ranks k S)).
    - rewrite Count in * by easy. now apply Nothing_left, turns_realizable.
    - easy.
  Qed.

  Lemma mixture_corners k : allows k -> keeps_corners k (table_from k (mixed_chance mix)).
  Proof.
    destruct mixture_ok as (_ & _ & W & H). intros K u i Hi One Z. unfold table_from, mixed_chance. rewrite One.
    rewrite <- W at 1. apply sum_ext. intros [w s] [_ S]%H. set (ys := map u _). cbn [fst snd] in *.
    assert (Zeros : forall y, In y ys -> y = 0) by (intros y (l & <- & ?)%in_map_iff; auto).
    assert (First : first_chance s 1 ys = 1).
    { destruct s; [apply single_corner|apply descending_corner|apply staged_corner|apply ranked_corner|]; auto.
      apply andb_prop in S as [F S]. apply turns_corner; auto. unfold ys.
      now rewrite map_length, others_length, (allowed_count k). }
    assert (Left : leftover s 1 ys = 0).
    { destruct s; simpl; auto using single_left_corner, descending_left_corner, ranked_left_corner. }
    unfold chance. destruct (is_fixed g); rewrite First, ?Left; ring.
  Qed.

  Lemma scheme_rate s (m : move g) : is_scheme s = true -> rate (growth m (chance s)) (share s (seen m) (rest m)).
  Proof.
    intros S. assert (First : rate (growth m (first_chance s)) (first_share s (seen m) (rest m))).
    { destruct s; [apply single_rate|apply descending_rate|apply staged_rate|apply ranked_rate|]; auto.
      apply andb_prop in S as []. now apply turns_rate. }
    unfold chance, share. destruct (is_fixed g) eqn:Fixed; [|now rewrite Rplus_0_r].
    assert (Left : rate (growth m (leftover s)) (- saving s (seen m))).
    { destruct s; simpl; auto using single_left_rate, descending_left_rate, ranked_left_rate;
        (apply (rate_le _ _ _ _ rate_zero); [apply near_always; intros; unfold growth|]; lra). }
    apply (rate_le _ _ _ _ (rate_plus _ _ _ _ First Left)), Rle_refl. apply near_always. intros. unfold growth. lra.
  Qed.

  Lemma mixture_rate (m : move g) : rate (growth m (mixed_chance mix)) (mixed_share mix (seen m) (rest m)).
  Proof.
    destruct mixture_ok as (_ & _ & _ & H).
    eapply rate_le; [apply (rate_sum (fun s p => Q2R (fst p) * growth m (chance (snd p)) s))| |apply Rle_refl].
    - intros p []%H. now apply rate_scale, scheme_rate.
    - apply near_always. intros. unfold growth, mixed_chance. rewrite <- sum_minus. apply sum_le. intros. lra.
  Qed.
End Grid.
