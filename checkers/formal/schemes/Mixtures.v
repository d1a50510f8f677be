(** Mixtures, and their reduced density. *)

From Coq Require Export Sorted.
From CutDensity Require Export Single Ranked Cuts.

Inductive scheme :=
| Single (c : curve)
| Descending (c : curve)
| Staged (stages : list curve) (last : curve)
| Ranked (ranks : list curve).

Definition mixture := list (Q * scheme).

Section Grid.
  Variable g : grid.

  Definition is_scheme (s : scheme) : bool :=
    match s with
    | Single c | Descending c => is_distribution g c
    | Staged stages last => is_staged g last stages
    | Ranked ranks => is_ranked g ranks
    end.

  Definition is_mixture (mix : mixture) : bool :=
    tiles 0 (cells g) && Qle_bool 0 (alpha g) && Qeq_bool (qsum fst mix) 1 &&
    all (fun p => Qle_bool 0 (fst p) && is_scheme (snd p)) mix.

  Definition chance (s : scheme) : formula :=
    match s with
    | Single c => single_chance g c
    | Descending c => descending_chance g c
    | Staged stages last => staged_chance g last stages
    | Ranked ranks => ranked_chance g ranks (fun _ => 1)
    end.

  (** What one of the two moving coordinates adds to the density, where r is the sum of the small ones. *)
  Definition share (s : scheme) (v : view entry) (r : R) : R :=
    match s with
    | Single c => single_share c v
    | Descending c => descending_share g c v
    | Staged stages last => staged_share g last stages (mass_of g (own v :: beside v) r) (own v) 0
    | Ranked ranks => ranked_share g ranks (fun _ => 1) 0 v r
    end.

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
    sum coordinate es <= 1 /\ sum (fun e => Q2R (from (place e))) es < 1.

  Variable mix : mixture.
  Hypothesis good : is_mixture mix = true.

  Lemma mixture_ok : tiles 0 (cells g) = true /\ 0 <= Q2R (alpha g) /\ sum (fun p => Q2R (fst p)) mix = 1 /\
    forall p, In p mix -> 0 <= Q2R (fst p) /\ is_scheme (snd p) = true.
  Proof.
    apply andb_prop in good as [H A]. unpack. do 3 (split; auto). intros p Hp%(all_spec _ _ A). now unpack.
  Qed.

  Lemma mixture_realizable k : realizable k (table_from k (mixed_chance mix)).
  Proof.
    destruct mixture_ok as (_ & _ & W & H).
    apply (realizable_mixture k (fun p => Q2R (fst p)) (fun p => table_from k (chance (snd p)))); auto.
    intros [w s] [? S]%H. split; auto.
    destruct s; [apply single_realizable|apply descending_realizable|apply staged_realizable|apply ranked_realizable];
      apply S.
  Qed.

  Lemma mixture_corners k : keeps_corners k (table_from k (mixed_chance mix)).
  Proof.
    destruct mixture_ok as (_ & _ & W & H). intros u i _ One Z. unfold table_from, mixed_chance. rewrite One.
    rewrite <- W at 1.
    apply sum_ext. intros [w s] [_ S]%H. assert (C : sure_at_corner (chance s)).
    { destruct s; [apply single_corner|apply descending_corner|apply staged_corner|apply ranked_corner]; apply S. }
    simpl. rewrite C; [ring|]. intros y (l & <- & ?)%in_map_iff. auto.
  Qed.

  Lemma mixture_rate (m : move g) : rate (growth m (mixed_chance mix)) (mixed_share mix (seen m) (rest m)).
  Proof.
    destruct mixture_ok as (_ & _ & _ & H).
    eapply rate_le; [apply (rate_sum (fun s p => Q2R (fst p) * growth m (chance (snd p)) s))| |apply Rle_refl].
    - intros [w s] [? S]%H. apply rate_scale; auto.
      destruct s; [apply single_rate|apply descending_rate|apply staged_rate|apply ranked_rate]; apply S.
    - apply near_always. intros. unfold growth, mixed_chance. rewrite <- sum_minus. apply sum_le. intros. lra.
  Qed.
End Grid.
