(** A rule replaces the integral of t^j exp (- x t), over [0, 1] or without end, by a sum over nodes. Any rule may be
    used: this file bounds what it misses, for all x in a range. *)

From Coq Require Import Floats.
From CutDensity Require Export Series.
From CutDensity Require Import Rounding.
Open Scope R_scope.

Record node := { time : float; amount : float }.

Definition time_of (n : node) : R := real (time n).
Definition amount_of (n : node) : R := real (amount n).

Definition by_rule (rule : list node) (j : nat) (x : R) : R :=
  sum (fun n => amount_of n * (time_of n ^ j * exp (- (x * time_of n)))) rule.

Definition true_moment (endless : bool) : nat -> R -> R := if endless then endless_moment else moment.

Definition miss (endless : bool) (rule : list node) (j : nat) (x : R) : R := true_moment endless j x - by_rule rule j x.

Lemma has_time n : has (of_float (time n)) (time_of n).
Proof. apply has_float. Qed.

Lemma has_amount n : has (of_float (amount n)) (amount_of n).
Proof. apply has_float. Qed.

#[export] Hint Resolve has_time has_amount : enclose.

(** ** At one ball *)

Definition entry_in (table : list range) (j : nat) : range := nth j table anything.

Definition tabulates (table : list range) (f : nat -> R) (start : nat) : Prop :=
  forall j, has (entry_in table j) (f (j + start)%nat).

Lemma tabulates_nil f start : tabulates [] f start.
Proof. intros []; apply has_anything. Qed.

Lemma tabulates_cons a table f start : has a (f start) -> tabulates table f (S start) -> tabulates (a :: table) f start.
Proof. intros A T [|j]; auto. rewrite Nat.add_succ_comm. apply T. Qed.

(** In these two, n holds j + 1, and e holds exp (- a), or 0 where there is no end. The first is stable for a small a,
    the second for a large one. *)
Fixpoint downward (steps : nat) (a e n : range) : list range :=
  match steps with
  | O => [spread (add unity e)]
  | S less => let later := downward less a e (add n unity) in mul (add (mul a (entry_in later 0)) e) (reciprocal n) ::
    later
  end.

Fixpoint upward (steps : nat) (inverse e n current : range) : list range :=
  match steps with
  | O => []
  | S less => current :: upward less inverse e (add n unity) (mul (sub (mul n current) e) inverse)
  end.

Definition moment_table (endless : bool) (count : nat) (a : range) : list range :=
  let e := if endless then Zero else exp_range (negate a) in
  if is_positive a && (endless || (16 <? middle a)%float)
  then upward count (reciprocal a) e unity (mul (sub unity e) (reciprocal a))
  else if endless then [] else downward (count + if (middle a <? 2)%float then 14 else 60) a e unity.

(** Takes current, current t, current t^2, ... off the entries. *)
Fixpoint less_powers (t current : range) (table : list range) : list range :=
  match table with [] => [] | a :: later => sub a current :: less_powers t (mul current t) later end.

Definition misses (endless : bool) (rule : list node) (count : nat) (a : range) : list range :=
  fold_right (fun n => let t := of_float (time n) in
                       less_powers t (mul (of_float (amount n)) (exp_range (negate (mul a t)))))
    (firstn count (moment_table endless count a)) rule.

Lemma has_next n j : has n (INR (S j)) -> has (add n unity) (INR (S (S j))).
Proof. intros. rewrite (S_INR (S j)). enclose. Qed.

Lemma moment_table_spec endless count a x :
  has a x -> tabulates (moment_table endless count a) (fun j => true_moment endless j x) 0.
Proof.
  intros A. unfold moment_table. cbv zeta. assert (N : has unity (INR 1)) by apply has_unit.
  set (e := if endless then Zero else _). set (z := if endless then 0 else exp (- x)).
  assert (E : has e z) by (unfold e, z; destruct endless; enclose). clearbody e. destruct (_ && _) eqn:P.
  - apply andb_prop in P as [P _]. apply (fun P => positive_spec _ _ P A) in P.
    assert (C : has (mul (sub unity e) (reciprocal a)) (true_moment endless 0 x)).
    { apply has_eq with ((1 - z) * / x); [enclose|]. unfold z. destruct endless; simpl; rewrite <- ?moment_first; field;
        lra. }
    revert C N. generalize (mul (sub unity e) (reciprocal a)). generalize unity at 1 2. generalize O.
    induction count as [|count IH]; intros j n c C N; [apply tabulates_nil|].
    apply tabulates_cons, IH; auto using has_next.
    apply has_eq with ((INR (S j) * true_moment endless j x - z) * / x); [enclose|].
    unfold z. destruct endless; cbn [true_moment endless_moment]; rewrite ?moment_next; field; lra.
  - destruct endless; [apply tabulates_nil|]. generalize (count + if (middle a <? 2)%float then 14 else 60)%nat.
    intros steps. revert N. generalize unity, O.
    induction steps as [|steps IH]; intros n j N; apply tabulates_cons; auto using tabulates_nil, has_next.
    + apply has_spread. exists (1 + z). split; [enclose|]. pose proof (moment_range j x). apply Rabs_le. simpl.
      unfold z. lra.
    + pose proof (IH _ _ (has_next _ _ N) O) as L. cbn [Nat.add true_moment] in *.
      apply has_eq with ((x * moment (S j) x + z) * / INR (S j)); [enclose|]. unfold z. rewrite <- moment_next. field.
      now apply not_0_INR.
Qed.

Lemma misses_spec endless rule count a x j :
  has a x -> has (entry_in (misses endless rule count a) j) (miss endless rule j x).
Proof.
  intros A. revert j. unfold miss, by_rule. induction rule as [|n rule IH]; intros j; cbn [misses fold_right].
  - simpl. rewrite Rminus_0_r. pose proof (moment_table_spec endless count a x A j) as T. rewrite Nat.add_0_r in T.
    revert T.
    generalize (true_moment endless j x), (moment_table endless count a). revert j.
    induction count as [|count IH]; intros [|j] y [|b table]; cbn [firstn]; try (intros; apply has_anything);
      [easy|apply (IH j y table)].
  - fold (misses endless rule count a). cbv zeta. specialize (IH j).
    assert (L : forall table j y c z, has (entry_in table j) y -> has c z ->
                has (entry_in (less_powers (of_float (time n)) c table) j) (y - z * time_of n ^ j)).
    { clear. induction table as [|b table IH]; intros [|j] y c z Y C; try apply has_anything.
      - eapply has_eq; [apply (has_sub _ _ _ _ Y C)|ring].
      - eapply has_eq; [apply (IH j _ _ _ Y (has_mul _ _ _ _ C (has_time n)))|simpl; ring]. }
    eapply has_eq; [apply (L _ _ _ _ (amount_of n * exp (- (x * time_of n))) IH); enclose|simpl; ring].
Qed.

Lemma miss_derive endless rule j x : (endless = true -> 0 < x) ->
  is_derive (miss endless rule j) x (- miss endless rule (S j) x).
Proof.
  intros P. assert (T : is_derive (true_moment endless j) x (- true_moment endless (S j) x)).
  { destruct endless; [apply (endless_alternating x); auto; lra|apply moment_derive]. }
  assert (Q : is_derive (by_rule rule j) x (- by_rule rule (S j) x)).
  { clear. induction rule as [|n rule IH]; [unfold by_rule; simpl; auto_derive; auto; ring|].
    change (is_derive (fun x => amount_of n * (time_of n ^ j * exp (- (x * time_of n))) + by_rule rule j x) x
      (- by_rule (n :: rule) (S j) x)).
    auto_derive; [eexists; apply IH|]. rewrite (is_derive_unique (fun x : R => by_rule rule j x) _ _ IH).
    unfold by_rule. simpl. ring. }
  eapply derive_eq; [apply (is_derive_minus _ _ _ _ _ T Q)|]. unfold miss, minus, plus, opp. simpl. ring.
Qed.

(** ** On a range *)

(** By the mean value theorem, a miss is at most its value at the centre plus the radius times the next miss. *)
Fixpoint miss_bounds (radius : range) (at_centre on_whole : list range) : list range :=
  match at_centre, on_whole with
  | c :: centres, w :: wholes =>
      match miss_bounds radius centres wholes with
      | [] => [size w]
      | next :: later => add (size c) (mul (size radius) next) :: next :: later
      end
  | _, _ => []
  end.

(** It covers whatever either does. *)
Definition larger (a b : range) : range :=
  let top := of_float (0x1p-90 + 0x1.01p0 * if (extent a <? extent b)%float then extent b else extent a) in
  if is_positive (sub top a) && is_positive (sub top b) then top else anything.

Lemma covers_anything x : covers anything x.
Proof. exists (Rabs x). split; [apply has_anything|lra]. Qed.

Lemma covers_larger a b x : covers a x \/ covers b x -> covers (larger a b) x.
Proof.
  unfold larger. cbv zeta. set (f := (_ + _)%float). pose proof (has_float f).
  destruct (_ && _) eqn:P; [apply andb_prop in P as [A B]|intros; apply covers_anything].
  intros [(z & ? & ?)|(z & ? & ?)]; exists (real f); split; auto; enough (0 < real f - z) by lra;
    [apply (positive_spec _ _ A)|apply (positive_spec _ _ B)]; enclose.
Qed.

Lemma miss_bounds_spec (F : nat -> R -> R) radius c h : has radius h ->
  (forall j x, Rabs (x - c) <= Rabs h -> is_derive (F j) x (- F (S j) x)) ->
  forall centres wholes start, tabulates centres (fun j => F j c) start ->
  (forall x, Rabs (x - c) <= Rabs h -> tabulates wholes (fun j => F j x) start) ->
  forall j x, Rabs (x - c) <= Rabs h -> covers (entry_in (miss_bounds radius centres wholes) j) (F (j + start)%nat x).
Proof.
  intros H D. induction centres as [|a centres IH]; intros [|w wholes] start C W j x X;
    try (destruct j; apply covers_anything).
  specialize (IH wholes (S start)).
  lapply IH; [clear IH; intros IH|intros i; rewrite <- Nat.add_succ_comm; apply (C (S i))].
  lapply IH; [clear IH; intros IH|intros y Y i; rewrite <- Nat.add_succ_comm; apply (W y Y (S i))].
  cbn [miss_bounds].
  destruct j as [|j]; [|specialize (IH j x X); rewrite Nat.add_succ_comm; destruct miss_bounds; now destruct j].
  destruct miss_bounds as [|next later]; [apply covers_size, (W x X O)|].
  assert (Inside : forall y, Rmin c x <= y <= Rmax c x -> Rabs (y - c) <= Rabs h).
  { apply Rabs_le_between in X. intros y Y. apply Rabs_le. revert Y. cases; lra. }
  destruct (mean_value (F start) (fun y => - F (S start) y) c x) as (y & Y%Inside & E); auto.
  apply covers_less with (F start c + (c - x) * F (S start) y); [|right; f_equal; simpl; lra].
  apply covers_add; [apply covers_size, (C O)|]. apply covers_mul; [|apply (IH O y Y)].
  apply (covers_less _ h); [enclose|now rewrite Rabs_minus_sym].
Qed.

Section Range.
  Variables (endless : bool) (rule : list node) (count : nat).

  (** What is wanted of the misses, from a ball around x and their bounds there. *)
  Variable measure : range -> list range -> range.

  Definition on_piece (a b : range) : range :=
    let centre := mul half (add a b) in
    let radius := mul half (sub b a) in
    let whole := add centre (shaken radius) in
    if endless && negb (is_positive whole) then anything
    else measure whole (miss_bounds radius (misses endless rule count centre) (misses endless rule count whole)).

  (** [stops] cut the way from a to b into pieces. *)
  Fixpoint on_range (a : range) (stops : list float) (b : range) : range :=
    match stops with
    | [] => on_piece a b
    | m :: later => larger (on_piece a (of_float m)) (on_range (of_float m) later b)
    end.

  Variables x wanted : R.
  Hypothesis measures : forall whole bounds, has whole x ->
    (forall j, covers (entry_in bounds j) (miss endless rule j x)) -> covers (measure whole bounds) wanted.

  Lemma on_piece_spec a b p q : has a p -> has b q -> (x - p) * (x - q) <= 0 -> covers (on_piece a b) wanted.
  Proof.
    intros A B X. unfold on_piece. cbv zeta. set (centre := mul half (add a b)). set (radius := mul half (sub b a)).
    set (c := / 2 * (p + q)). set (h := / 2 * (q - p)).
    assert (has centre c /\ has radius h) as [C H] by (unfold centre, radius, c, h; enclose).
    assert (Near : Rabs (x - c) <= Rabs h) by (apply Rsqr_le_abs_0; unfold Rsqr, c, h; lra).
    assert (Whole : forall y, Rabs (y - c) <= Rabs h -> has (add centre (shaken radius)) y).
    { intros y Y. replace y with (c + (y - c)) by ring. apply has_add, (has_within _ h); assumption. }
    destruct (_ && _) eqn:P; [apply covers_anything|]. apply measures; auto. intros j. rewrite <- (Nat.add_0_r j) at 2.
    apply (miss_bounds_spec (miss endless rule) radius c h); auto.
    - intros i y Y. apply miss_derive. intros ->. apply negb_false_iff in P. apply (positive_spec _ _ P), Whole, Y.
    - intros i. rewrite Nat.add_0_r. now apply misses_spec.
    - intros y Y i. rewrite Nat.add_0_r. now apply misses_spec, Whole.
  Qed.

  Lemma on_range_spec stops b q : has b q -> forall a p, has a p -> (x - p) * (x - q) <= 0 ->
    covers (on_range a stops b) wanted.
  Proof.
    intros B. induction stops as [|m later IH]; intros a p A X; [now apply (on_piece_spec a b p q)|].
    apply covers_larger. destruct (Rle_dec ((x - p) * (x - real m)) 0).
    - left. now apply (on_piece_spec _ _ p (real m) A (has_float m)).
    - right. apply (IH _ _ (has_float m)).
      set (z := real m) in *. assert (0 < (x - p) * (x - p)) by (destruct (Req_dec x p); [subst|]; nra).
      assert ((x - p) * (x - z) * ((x - p) * (x - q)) <= 0) by nra. apply (Rmult_le_reg_l ((x - p) * (x - p))); lra.
  Qed.
End Range.

(** ** The two uses *)

(** A stage's misses are multiplied by at most its mass x. *)
Definition stage_measure (whole : range) (bounds : list range) : range :=
  mul (add unity (size whole)) (add (entry_in bounds 0) (entry_in bounds 1)).

Definition stage_miss (endless : bool) (rule : list node) (x : R) : R :=
  (1 + Rabs x) * (Rabs (miss endless rule 0 x) + Rabs (miss endless rule 1 x)).

Lemma covers_abs a x : covers a x -> covers a (Rabs x).
Proof. unfold covers. now rewrite Rabs_Rabsolu. Qed.

Lemma covers_unit : covers unity 1.
Proof. exists 1. rewrite Rabs_R1. split; [enclose|lra]. Qed.

Lemma stage_measures endless rule x whole bounds : has whole x ->
  (forall j, covers (entry_in bounds j) (miss endless rule j x)) ->
    covers (stage_measure whole bounds) (stage_miss endless rule x).
Proof. intros. apply covers_mul; apply covers_add; auto using covers_abs, covers_unit, covers_size. Qed.

(** For a rank, miss number j counts with the factor 1 / base^j. *)
Fixpoint rank_measure (inverse : range) (count : nat) (bounds : list range) : range :=
  match count with O => Zero | S less =>
    add (entry_in bounds 0) (mul inverse (rank_measure inverse less (tl bounds))) end.

Fixpoint rank_miss (rule : list node) (base x : R) (count j : nat) : R :=
  match count with O => 0 | S less => Rabs (miss false rule j x) + / base * rank_miss rule base x less (S j) end.

Lemma rank_measures rule inverse base x count : has inverse (/ base) -> forall bounds start,
  (forall j, covers (entry_in bounds j) (miss false rule (j + start) x)) ->
  covers (rank_measure (size inverse) count bounds) (rank_miss rule base x count start).
Proof.
  intros I. induction count as [|less IH]; intros bounds start H; [apply covers_zero|].
  apply covers_add; [apply covers_abs, (H O)|]. apply covers_mul, IH; [enclose|]. intros j.
  rewrite <- Nat.add_succ_comm.
  specialize (H (S j)). now destruct bounds, j.
Qed.

(** A factor A - t B in the integrand turns miss j into A times itself less B times the next. *)
Lemma weighted_miss rule base x factors : 0 < base -> forall count j, (length factors < count)%nat ->
  Rabs (weighted_moment factors x j - sum (fun n => amount_of n * (time_of n ^ j * exp (- (x * time_of n)) *
          product (fun p => fst p - time_of n * snd p) factors)) rule)
  <= rank_miss rule base x count j * product (fun p => Rabs (fst p) + base * Rabs (snd p)) factors.
Proof.
  intros Base. pose proof (Rinv_0_lt_compat _ Base).
  assert (Sign : forall count j, 0 <= rank_miss rule base x count j).
  { induction count as [|less IH]; intros j; simpl; [lra|]. pose proof (Rabs_pos (miss false rule j x)).
    specialize (IH (S j)). nra. }
  induction factors as [|[A B] rest IH]; intros [|less] j L; simpl in L; try lia.
  - simpl. erewrite sum_ext by (intros; rewrite Rmult_1_r; reflexivity). specialize (Sign less (S j)).
    change (Rabs (_ - _)) with (Rabs (miss false rule j x)). nra.
  - pose proof (IH (S less) j ltac:(lia)) as First. specialize (IH less (S j) ltac:(lia)).
    match type of First with Rabs ?a <= _ => match type of IH with Rabs ?b <= _ => replace (_ - _)
      with (A * a + - B * b) at 1 end end.
    2:{ cbn [weighted_moment]. rewrite !Rmult_minus_distr_l, <- !sum_scale.
        match goal with |- ?p - sum ?f _ + (?q - sum ?g _) = _ - ?s => enough (s = sum f rule + sum g rule) by lra end.
        rewrite <- sum_plus. apply sum_ext. intros. simpl. ring. }
    apply (Rle_trans _ _ _ (Rabs_triang _ _)). rewrite !Rabs_mult, Rabs_Ropp. cbn [product fold_right fst snd].
    fold (product (fun p => Rabs (fst p) + base * Rabs (snd p)) rest).
    set (P := product (fun p => Rabs _ + _) rest) in *.
    assert (0 <= P).
    { eapply product_le. intros p _. split; [|apply Rle_refl]. pose proof (Rabs_pos (fst p)).
      pose proof (Rabs_pos (snd p)). nra. }
    assert (Next : rank_miss rule base x less (S j) <= base * rank_miss rule base x (S less) j).
    { cbn [rank_miss]. rewrite Rmult_plus_distr_l, <- Rmult_assoc, Rinv_r by lra.
      pose proof (Rabs_pos (miss false rule j x)). nra. }
    apply (Rmult_le_compat_r P) in Next; auto. apply (Rle_trans _ _ _ IH), (Rmult_le_compat_l _ _ _ (Rabs_pos B)) in
      Next.
    apply (Rmult_le_compat_l _ _ _ (Rabs_pos A)) in First. lra.
Qed.
