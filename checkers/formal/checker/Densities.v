(** A Taylor model of the reduced density on a box, and the proof that it holds the true one.

    The first half builds the model; docs/schemes.md has the formulas. The second half has one lemma [holds_X] for each
    [X_model], and ends in [holds_density]. Each function first converts its rational data, once, and returns the rest
    as a closure.

    A curve's [value] is its amount times F, and its [speed] the same for f. Its [slope] is the speed near 0. Below,
    [vs] are the kept coordinates and [r] is the rest. *)

From CutDensity Require Export Reduction Functions.

(** A coordinate, as mid + radius * eps_position. *)
Record variable := { its_cell : cell; is_end : bool; position : nat; mid : range; radius : range }.

(** The coefficients of 1, eps and eps^2 in p(m + r eps). The constant takes up the higher powers. *)
Fixpoint horner (p : list range) (m r : range) : range * range * range :=
  match p with
  | [] => (Zero, Zero, Zero)
  | a :: rest => let '(c0, c1, c2) := horner rest m r in
                 (add (add a (mul c0 m)) (mul (mul c2 r) either_sign), add (mul c1 m) (mul c0 r), add (mul c2 m)
                     (mul c1 r))
  end.

Definition piecewise (ps : list polynomial) : variable -> model :=
  let table := map (map of_Q) ps in
  fun v => let '(c0, c1, c2) :=
    horner (nth (index (its_cell v)) table []) (mid v) (radius v) in in_one (position v) c0 c1 c2.

Definition value_model (c : curve) : variable -> model := piecewise (pieces c).
Definition speed_model (c : curve) : variable -> model := piecewise (map derivative (pieces c)).
Definition coordinate_model (v : variable) : model := in_one (position v) (mid v) (radius v) Zero.

(** One stage, for the ends [a] and [b], whose speeds in the earlier stages sum to [ha] and [hb]. It gives the stage's
    mass S, the factors of M_0(S) and of M_1(S), and those two sums for the next stage. *)
Definition stage_parts (c : curve) :=
  let value := value_model c in let speed := speed_model c in let slope := of_Q (slope c) in
  fun (vs : list variable) (r : model) (a b : variable) (ha hb : model) =>
    let mass := plus_model (sum_model value vs) (scaled slope r) in
    let beside_a := minus_model mass (value a) in let beside_b := minus_model mass (value b) in
    let speed_a := speed a in let speed_b := speed b in
    (mass,
     plus_model (times_model beside_a ha) (times_model beside_b hb),
     plus_model (times_model beside_a speed_a) (times_model beside_b speed_b),
     plus_model ha speed_a, plus_model hb speed_b).

(** Each stage adds its two moments to e^-S times the later stages. The last has no end. *)
Fixpoint staged_model (last : curve) (stages : list curve) : list variable -> model -> variable -> variable -> model ->
  model -> model :=
  match stages with
  | [] => let parts := stage_parts last in fun vs r a b ha hb =>
      let '(mass, old, new, _, _) := parts vs r a b ha hb in
      let m := endless_models mass in plus_model (times_model old (m 0%nat)) (times_model new (m 1%nat))
  | c :: later => let parts := stage_parts c in let next := staged_model last later in fun vs r a b ha hb =>
      let '(mass, old, new, ha', hb') := parts vs r a b ha hb in
      let m := moment_models 2 mass in
      plus_model (plus_model (times_model old (snd m 0%nat)) (times_model new (snd m 1%nat)))
                 (times_model (fst m) (next vs r a b ha' hb'))
  end.

(** From the integrals of t^j g(t), for each j, to those of t^j (A - B t) g(t). *)
Fixpoint differences (A B : model) (ms : list model) : list model :=
  match ms with
  | m :: (m' :: _) as later => minus_model (times_model A m) (times_model B m') :: differences A B later
  | _ => []
  end.

(** The same for one factor at each coordinate: the chance that it is [free] after the earlier ranks, less t F. *)
Definition weighted_models (free value : variable -> model) (moments : list model) (vs : list variable) : list model :=
  fold_right (fun v => differences (free v) (value v)) moments vs.

(** One rank, summed over the ends. [a] sums the slopes of the earlier ranks. *)
Definition rank_model (free value speed : variable -> model) (a slope : range) ends (count : nat) (r : model) : model :=
  let moments := map (snd (moment_models count (scaled slope r))) (seq 0 count) in
  times_model (decay_model (scaled a r)) (sum_model (fun v =>
    times_model (speed (own v)) (nth 0 (weighted_models free value moments (beside v)) (fixed anything))) ends).

(** An end at which a rank's speed vanishes is skipped. *)
Fixpoint ranked_model (ranks : list curve) (free : variable -> model) (a : range) : list (view variable) -> nat ->
  model -> model :=
  match ranks with
  | [] => fun _ _ _ => fixed Zero
  | c :: later =>
      let value := value_model c in let speed := speed_model c in let slope := of_Q (slope c) in
      let next := ranked_model later (fun v => minus_model (free v) (value v)) (add a slope) in
      fun ends count r =>
        let cutting := filter (fun v => negb (vanishes (speed (own v)))) ends in
        plus_model (match cutting with [] => fixed Zero | _ => rank_model free value speed a slope cutting count r end)
          (next ends count r)
  end.

(** A view shows an end with the coordinates [before] it, which are the larger ones. *)
Definition scheme_model (s : scheme) : list variable -> list (view variable) -> model -> model :=
  match s with
  | Single c => let speed := speed_model c in fun _ ends _ =>
      sum_model (fun v => scaled (reciprocal (add unity (of_Z (Z.of_nat (length (before v)))))) (speed (own v))) ends
  | Descending c => let value := value_model c in let speed := speed_model c in fun _ ends _ =>
      sum_model (fun v => let top := plus_model (fixed unity) (value (own v)) in
                          times_model (speed (own v)) (product_model (fun w =>
                            minus_model top (value w)) (before v))) ends
  | Staged stages last => let f := staged_model last stages in fun vs ends r =>
      match ends with [v; w] => f vs r (own v) (own w) (fixed Zero) (fixed Zero) | _ => fixed anything end
  | Ranked ranks => let f := ranked_model ranks (fun _ => fixed unity) Zero in fun vs ends r => f ends (length vs) r
  end.

Definition rest_model (vs : list variable) : model := minus_model (fixed unity) (sum_model coordinate_model vs).

Definition density_model (mix : mixture) : list variable -> model :=
  let parts := map (fun p => (of_Q (fst p), scheme_model (snd p))) mix in
  fun vs => let ends := views is_end [] vs in let r := rest_model vs in
            sum_model (fun p => scaled (fst p) (snd p vs ends r)) parts.

Section Sound.
  Variables (g : grid) (t : cube_point).

  (** At the point [t] of the cube, the variable has the value of the entry. *)
  Definition tracks (v : variable) (e : entry) : Prop :=
    its_cell v = place e /\ is_end v = marked e /\ placed g e /\
    exists m r, has (mid v) m /\ has (radius v) r /\ coordinate e = m + r * t (position v).

  Definition tracks_view (v : view variable) (w : view entry) : Prop :=
    List.Forall2 tracks (before v) (before w) /\ tracks (own v) (own w) /\ List.Forall2 tracks (after v) (after w).

  Lemma tracks_views vs es : List.Forall2 tracks vs es -> forall seen seen', List.Forall2 tracks seen seen' ->
    List.Forall2 tracks_view (views is_end seen vs) (views marked seen' es).
  Proof.
    induction 1 as [|v e vs es T]; simpl; auto. intros. apply Forall2_app; auto. rewrite (proj1 (proj2 T)).
    destruct (marked e); constructor; auto. now split.
  Qed.

  Lemma holds_piecewise ps v e : tracks v e ->
    holds t (piecewise ps v) (evaluate (nth (index (place e)) ps []) (coordinate e)).
  Proof.
    intros (<- & _ & _ & m & r & M & Rad & ->). unfold piecewise. cbv zeta. rewrite (map_nth (map of_Q) ps []).
    set (x := t (position v)). pose proof (has_either_sign (x * x * x)) as Cube.
    assert (X : -1 <= x <= 1) by apply eps_range. assert (0 <= x * x <= 1) by nra. specialize (Cube ltac:(nra)).
    enough (E : forall p, let '(a0, a1, a2) := horner (map of_Q p) (mid v) (radius v) in exists c0 c1 c2,
              has a0 c0 /\ has a1 c1 /\ has a2 c2 /\ evaluate p (m + r * x) = c0 + c1 * x + c2 * x * x).
    { specialize (E (nth (index (its_cell v)) ps [])). destruct horner as [[]], E as (? & ? & ? & ? & ? & ? & ->).
      now apply holds_in_one. }
    induction p as [|a p IH]; simpl; [exists 0, 0, 0; repeat split; enclose; ring|].
    destruct horner as [[]], IH as (c0 & c1 & c2 & ? & ? & ? & ->).
    exists (Q2R a + c0 * m + c2 * r * (x * x * x)), (c1 * m + c0 * r), (c2 * m + c1 * r).
    repeat split; [enclose..|ring].
  Qed.

  Lemma holds_value c v e : is_curve g c = true -> tracks v e -> holds t (value_model c v) (value_of g c e).
  Proof.
    intros C T. pose proof T as (_ & _ & (? & ? & _) & _). unfold value_of.
    rewrite (cdf_piece C (place e)) by assumption.
    now apply holds_piecewise.
  Qed.

  Lemma holds_speed c v e : tracks v e -> holds t (speed_model c v) (speed_of c e).
  Proof. intros T. unfold speed_of, pdf, piece. rewrite <- (map_nth derivative). now apply holds_piecewise. Qed.

  Lemma holds_coordinate v e : tracks v e -> holds t (coordinate_model v) (coordinate e).
  Proof.
    intros (_ & _ & _ & m & r & M & Rad & ->). apply (holds_eq _ _ _ _ (holds_in_one t _ _ _ _ _ _ _ M Rad has_zero)).
    ring.
  Qed.

  Opaque value_model speed_model coordinate_model.
  Hint Resolve holds_value holds_speed holds_coordinate : enclose.

  Variables (vs : list variable) (es : list entry).
  Hypothesis tracked : List.Forall2 tracks vs es.

  Lemma holds_rest : holds t (rest_model vs) (1 - sum coordinate es).
  Proof. apply holds_minus; [enclose|apply (holds_sum t _ _ _ _ _ tracked); enclose]. Qed.

  Lemma holds_staged last stages rm r a b ea eb :
    is_curve g last = true -> (forall c, In c stages -> is_curve g c = true) -> holds t rm r -> tracks a ea ->
      tracks b eb ->
    forall ha hb xa xb, holds t ha xa -> holds t hb xb ->
    holds t (staged_model last stages vs rm a b ha hb)
      (staged_share g last stages (mass_of g es r) ea xa + staged_share g last stages (mass_of g es r) eb xb).
  Proof.
    intros L C Rest A B.
    assert (M : forall c, is_curve g c = true ->
      holds t (plus_model (sum_model (value_model c) vs) (scaled (of_Q (slope c)) rm)) (mass_of g es r c)).
    { intros. apply holds_plus; [apply (holds_sum t _ _ _ _ _ tracked)|]; enclose. }
    induction stages as [|c later IH]; intros ha hb xa xb Ha Hb; cbn [staged_model staged_share]; unfold stage_parts;
      cbv beta iota zeta.
    - specialize (M last L). set (mass := plus_model (sum_model _ _) _) in *. clearbody mass.
      eapply holds_eq; [enclose|ring].
    - pose proof (C c (in_eq _ _)) as Good. specialize (M c Good). specialize (IH (fun d H => C d (in_cons _ _ _ H))).
      set (mass := plus_model (sum_model _ _) _) in *. clearbody mass.
      eapply holds_eq; [apply holds_plus; [|apply holds_times; [|apply IH]]; clear IH; enclose|ring].
  Qed.

  (** Model number j holds f j. *)
  Definition lists (ms : list model) (f : nat -> R) : Prop := forall j, holds t (nth j ms (fixed anything)) (f j).

  Lemma lists_differences A B x y : holds t A x -> holds t B y ->
    forall ms f, lists ms f -> lists (differences A B ms) (fun j => x * f j - y * f (S j)).
  Proof.
    intros HA HB. induction ms as [|m [|m' ms] IH]; intros f L [|j]; try (simpl; enclose; fail).
    - pose proof (L 0%nat). pose proof (L 1%nat). simpl in *. enclose.
    - apply (IH (fun j => f (S j)) (fun j => L (S j))).
  Qed.

  Lemma lists_map h f count : (forall j, holds t (h j) (f j)) -> lists (map h (seq 0 count)) f.
  Proof.
    intros H j. destruct (le_lt_dec count j).
    - rewrite nth_overflow by now rewrite map_length, seq_length. enclose.
    - rewrite (nth_indep _ _ (h O)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length. apply H.
  Qed.

  Lemma holds_ranked ranks ends ends' count rm r :
    (forall c, In c ranks -> is_curve g c = true) -> List.Forall2 tracks_view ends ends' -> holds t rm r ->
    forall free f a x, (forall v e, tracks v e -> holds t (free v) (f (coordinate e))) -> has a x ->
    holds t (ranked_model ranks free a ends count rm) (sum (fun v => ranked_share g ranks f x v r) ends').
  Proof.
    intros C Ends Rest. induction ranks as [|c later IH]; intros free f a x F A; cbn [ranked_model ranked_share];
      cbv zeta.
    { rewrite sum_zero; enclose. }
    pose proof (C c (in_eq _ _)) as Good. rewrite sum_plus. apply holds_plus.
    2:{ apply IH; [auto with datatypes| |enclose]. intros. apply holds_minus; auto. now apply holds_value. }
    match goal with |- holds _ _ (sum ?h _) => set (term := h) end. set (cutting := filter _ ends).
    assert (exists ws, List.Forall2 tracks_view cutting ws /\ sum term ends' = sum term ws) as (ws & Cutting & ->).
    { unfold cutting. clear IH cutting.
      induction Ends as [|v w ? ? V _ (ws & ? & E)]; [exists []; repeat constructor|]. simpl.
      destruct vanishes eqn:Z; [exists ws|exists (w :: ws)]; simpl; rewrite E; split; auto. unfold term at 1.
      rewrite (vanishes_spec _ _ _ (holds_speed c _ _ (proj1 (proj2 V))) Z). ring. }
    destruct cutting as [|first more]; [inversion Cutting; simpl; enclose|]. unfold term, rank_model. cbv zeta.
    erewrite sum_ext by (intros; rewrite <- Rmult_assoc, (Rmult_comm (speed_of _ _)), Rmult_assoc; reflexivity).
    rewrite sum_scale. apply holds_times; [enclose|]. apply (holds_sum t _ _ _ _ _ Cutting).
    intros v w (Before & Own & After). apply holds_times; [enclose|]. generalize O at 1 3. unfold beside.
    induction (Forall2_app Before After).
    - apply lists_map. simpl. enclose.
    - apply lists_differences; enclose.
  Qed.

  Lemma holds_scheme s rm r : is_scheme g s = true -> holds t rm r ->
    holds t (scheme_model s vs (views is_end [] vs) rm) (sum (fun v => share g s v r) (views marked [] es)).
  Proof.
    intros Good Rest. pose proof (tracks_views _ _ tracked [] [] (Forall2_nil _)) as Ends.
    destruct s as [c|c|stages last|ranks]; cbn [scheme_model share]; cbv zeta.
    - apply (holds_sum t _ _ _ _ _ Ends). intros v w (Before & Own & _). unfold single_share.
      replace (length (before w)) with (length (before v)) by (induction Before; simpl; congruence).
      rewrite Rmult_comm, INR_IZR_INZ. pose proof has_Z. enclose.
    - apply andb_prop in Good as [C _]. apply (holds_sum t _ _ _ _ _ Ends). intros v w (Before & Own & _).
      apply holds_times; [|apply (holds_product t _ _ _ _ _ Before)]; enclose.
    - destruct (stages_ok Good) as ([L _] & All & _). rewrite Forall_forall in All.
      rewrite (sum_ext _ (fun v => staged_share g last stages (mass_of g es r) (own v) 0)).
      2:{ intros v P%views_perm. f_equal. extensionality c. unfold mass_of. now rewrite (sum_perm _ _ _ P). }
      destruct Ends as [|v v' ? ? (_ & V & _) [|w w' ? ? (_ & W & _) []]]; enclose. simpl. rewrite Rplus_0_r.
      apply holds_staged; [assumption|apply All|try assumption; enclose..].
    - destruct (ranks_ok g ranks Good) as [All _]. rewrite Forall_forall in All.
      apply holds_ranked; auto; [apply All|enclose..].
  Qed.

  Lemma holds_density mix : is_mixture g mix = true -> holds t (density_model mix vs) (reduced_density g mix es).
  Proof.
    intros (_ & _ & _ & Good)%mixture_ok. unfold density_model, reduced_density, mixed_share. cbv zeta.
    induction mix as [|p mix IH]; cbn [map sum_model fold_right sum];
      [fold (@sum (view entry)); rewrite sum_zero; enclose|].
    rewrite sum_plus, sum_scale. apply holds_plus; [|apply IH; auto with datatypes].
    apply holds_scaled; [apply has_Q|]. apply holds_scheme; [apply Good, in_eq|apply holds_rest].
  Qed.
End Sound.
