(** Polynomials in one variable t of [-1, 1], in ascending powers, with balls as coefficients. A ball may stand for
    another number at each t, so it can take up a remainder. *)

From Coq Require Import Floats.
From CutDensity Require Export Numbers.
Open Scope R_scope.

Definition series := list range.

Definition plus_series : series -> series -> series := zip add.
Definition scale_series (c : range) (s : series) : series := if is_zero c then [] else map (mul c) s.
Definition minus_series (a b : series) : series := plus_series a (map negate b).

Fixpoint times_series (a b : series) : series :=
  match a with
  | [] => []
  | [c] => scale_series c b
  | c :: higher => plus_series (scale_series c b) (Zero :: times_series higher b)
  end.

(** It holds every value. *)
Fixpoint hull (s : series) : range := match s with [] => Zero | c :: higher => add c (shaken (hull higher)) end.

(** The last coefficients, as far as they are below [least], go into the one before. *)
Fixpoint trim (least : float) (s : series) : series :=
  match s with
  | [] => []
  | c :: higher =>
      match trim least higher with
      | [] => if is_zero c then [] else [c]
      | [d] => if (extent d <? least)%float then [add c (shaken d)] else [c; d]
      | kept => c :: kept
      end
  end.

(** The polynomial p at the series x, by Horner's rule. *)
Definition series_of (p : polynomial) (x : series) : series :=
  fold_right (fun c later => plus_series [of_Q c] (times_series later x)) [] p.

(** e^y = 1 + y m_0, where m_j = (1 + y m_(j+1)) / (j + 1) is e^y times [moment j y]. For |y| <= 1 it is at most 4. *)
Fixpoint tail_of_exp (least : float) (inverses : list range) (y : series) (term : float) : series :=
  match inverses with
  | inverse :: later =>
      if (term <? least)%float then [spread (of_nat 4)] else
      let next := tail_of_exp least later y (term * extent (hull y) * middle inverse) in
      scale_series inverse (plus_series [unity] (trim (least / term) (times_series y next)))
  | [] => [spread (of_nat 4)]
  end.

Definition inverses : list range := map (fun j => reciprocal (of_nat (S j))) (seq 0 24).

(** It halves y until that is small, and squares the result as often. *)
Fixpoint exp_near (halvings : nat) (least : float) (y : series) : series :=
  let whole := hull y in
  if (if (extent whole <? 0.5)%float then is_positive (sub unity (size whole)) else false)
  then plus_series [unity] (trim least (times_series y (tail_of_exp least inverses y (4 * extent whole))))
  else match halvings with
       | O => [anything]
       | S fewer => let root := exp_near fewer (least / 4) (scale_series half y) in trim least (times_series root root)
       end.

Definition exp_range (y : range) : range := hull (exp_near 60 0x1p-56 [y]).

(** To an error of about [least]. The constant is split off, and is not too large for that. *)
Fixpoint exp_series (halvings : nat) (least : float) (y : series) : series :=
  let whole := hull y in
  let crude := if (middle whole + doubt whole <? -4)%float then exp_range whole else anything in
  if (doubt crude <? least)%float then [crude] else
  match (if (doubt whole <? 2)%float then O else halvings) with
  | O => let centre := of_float (middle whole) in
         let height := exp_range centre in
         scale_series height (exp_near 3 (least / middle height) (minus_series y [centre]))
  | S _ => match halvings with
           | O => [anything]
           | S fewer => let root := exp_series fewer (least / 4) (scale_series half y) in
             trim least (times_series root root)
           end
  end.

Section At.
  Variable t : R.
  Hypothesis in_range : -1 <= t <= 1.

  Fixpoint sums (s : series) (y : R) : Prop :=
    match s with [] => y = 0 | a :: higher => exists c z, has a c /\ sums higher z /\ y = c + t * z end.

  Lemma sums_eq s x y : sums s x -> x = y -> sums s y.
  Proof. congruence. Qed.

  Lemma sums_one a x : has a x -> sums [a] x.
  Proof. exists x, 0. repeat split; auto. ring. Qed.

  Lemma sums_plus a : forall b x y, sums a x -> sums b y -> sums (plus_series a b) (x + y).
  Proof.
    induction a as [|c a IH]; intros b x y A B; [simpl in A; subst; now rewrite Rplus_0_l|].
    destruct b; [simpl in B; subst; now rewrite Rplus_0_r|].
    destruct A as (p & x' & ? & ? & ->), B as (q & y' & ? & ? & ->). exists (p + q), (x' + y').
    repeat split; [enclose|now apply IH|ring].
  Qed.

  Lemma sums_map f z : (forall a x, has a x -> has (f a) (z * x)) -> forall s x, sums s x -> sums (map f s) (z * x).
  Proof.
    intros H. induction s as [|c s IH]; simpl; intros x; [intros ->; ring|]. intros (p & x' & ? & ? & ->).
    exists (z * p), (z * x'). repeat split; auto. ring.
  Qed.

  Lemma sums_scale c z s x : has c z -> sums s x -> sums (scale_series c s) (z * x).
  Proof.
    intros C. unfold scale_series. destruct is_zero eqn:Z; [|apply sums_map; enclose].
    rewrite (zero_only _ _ Z C). simpl. intros. ring.
  Qed.

  Lemma sums_minus a b x y : sums a x -> sums b y -> sums (minus_series a b) (x - y).
  Proof.
    intros A B. apply sums_plus; auto. apply sums_eq with (-1 * y); [|ring]. apply sums_map; auto.
    intros c z C%has_neg. apply (has_eq _ _ _ C). ring.
  Qed.

  Lemma sums_times a : forall b x y, sums a x -> sums b y -> sums (times_series a b) (x * y).
  Proof.
    induction a as [|c a IH]; intros b x y A B; [simpl in *; subst; ring|]. destruct A as (p & z & P & A & ->).
    pose proof (sums_scale _ _ _ _ P B) as S. specialize (IH _ _ _ A B). cbn [times_series].
    destruct a; [simpl in A; subst; apply (sums_eq _ _ _ S); ring|].
    apply sums_eq with (p * y + t * (z * y)); [|ring]. apply sums_plus; auto. exists 0, (z * y).
    repeat split; [assumption|ring].
  Qed.

  Lemma has_folded a d c z : has a c -> has d z -> has (add a (shaken d)) (c + t * z).
  Proof. intros. rewrite Rmult_comm. now apply has_add, has_shaken. Qed.

  Lemma has_hull s : forall y, sums s y -> has (hull s) y.
  Proof. induction s; simpl; intros y; [intros ->; enclose|]. intros (c & z & ? & ? & ->). auto using has_folded. Qed.

  Lemma sums_trim least s : forall y, sums s y -> sums (trim least s) y.
  Proof.
    induction s as [|a s IH]; auto. intros y (c & z & C & Z%IH & ->). cbn [trim].
    destruct (trim least s) as [|d [|]]; [destruct is_zero eqn:E|destruct (_ <? _)%float|]; try now exists c, z.
    - simpl in *. rewrite (zero_only _ _ E C), Z. ring.
    - destruct Z as (p & ? & ? & -> & ->). apply sums_one. rewrite Rmult_0_r, Rplus_0_r. now apply has_folded.
  Qed.

  Hint Resolve sums_one sums_plus sums_scale sums_minus sums_times has_hull sums_trim : enclose.

  Lemma sums_polynomial p s x : sums s x -> sums (series_of p s) (evaluate p x).
  Proof.
    intros. induction p; [easy|]. cbn [evaluate]. rewrite Rmult_comm.
    apply sums_plus; [apply sums_one, has_Q|now apply sums_times].
  Qed.

  Lemma sums_tail least s y : sums s y -> Rabs y <= 1 -> forall count j term,
    sums (tail_of_exp least (map (fun j => reciprocal (of_nat (S j))) (seq j count)) s term) (exp y * moment j y).
  Proof.
    intros Y Small%Rabs_le_between.
    assert (One : exp y * exp (- y) = 1) by (rewrite <- exp_plus, Rplus_opp_r; apply exp_0).
    assert (Crude : forall j, sums [spread (of_nat 4)] (exp y * moment j y)).
    { intros j. apply sums_one, has_spread. exists (INR 4). split; [apply has_nat|]. pose proof (moment_range j y).
      pose proof (exp_pos y). pose proof (exp_le y 1). pose proof exp_le_3. apply Rabs_le. simpl. nra. }
    induction count as [|count IH]; intros j term; [apply Crude|]. cbn [seq map tail_of_exp].
    destruct (_ <? _)%float; [apply Crude|]. cbv zeta.
    apply sums_eq with (/ INR (S j) * (1 + y * (exp y * moment (S j) y))).
    - apply sums_scale, sums_plus, sums_trim, sums_times, IH; enclose.
    - pose proof (f_equal (Rmult (exp y)) (moment_next j y)).
      replace (1 + _) with (INR (S j) * (exp y * moment j y)) by lra.
      field. now apply not_0_INR.
  Qed.

  Lemma sums_squared least s y : sums s (exp (/ 2 * y)) -> sums (trim least (times_series s s)) (exp y).
  Proof. intros. replace y with (/ 2 * y + / 2 * y) by field. rewrite exp_plus. now apply sums_trim, sums_times. Qed.

  Lemma sums_exp_near halvings : forall least s y, sums s y -> sums (exp_near halvings least s) (exp y).
  Proof.
    induction halvings as [|fewer IH]; intros least s y Y; cbn [exp_near]; cbv zeta.
    all: destruct (if (_ <? _)%float then _ else _) eqn:P;
      [|apply sums_one, has_anything || apply sums_squared, IH, sums_scale; enclose].
    all: destruct (_ <? _)%float; [|discriminate].
    all: assert (0 < 1 - Rabs y) by (apply (positive_spec _ _ P), has_sub, has_size, has_hull; enclose).
    all: apply sums_eq with (1 + y * (exp y * moment 0 y));
      [apply sums_plus, sums_trim, sums_times, sums_tail; auto using sums_one, has_unit; lra|].
    all: pose proof (f_equal (Rmult (exp y)) (moment_first y)) as F; rewrite exp_Ropp in F.
    all: pose proof (Rinv_r _ (exp_neq_0 y)); lra.
  Qed.

  Lemma has_exp_at a y : has a y -> has (exp_range a) (exp y).
  Proof. intros. now apply has_hull, sums_exp_near, sums_one. Qed.

  Lemma sums_exp halvings : forall least s y, sums s y -> sums (exp_series halvings least s) (exp y).
  Proof.
    induction halvings as [|fewer IH]; intros least s y Y; cbn [exp_series]; cbv zeta.
    all: destruct (doubt (if _ : bool then _ else _) <? least)%float;
      [apply sums_one; destruct (_ <? _)%float; [now apply has_exp_at, has_hull|apply has_anything]|].
    all: destruct (_ <? _)%float; try (apply sums_squared, IH, sums_scale; [apply has_half|assumption]).
    all: pose proof (has_float (middle (hull s))) as C; set (c := Rounding.real _) in C.
    all: replace y with (c + (y - c)) by ring; rewrite exp_plus.
    all: apply sums_scale, sums_exp_near, sums_minus, sums_one; auto using has_exp_at.
  Qed.
End At.

Lemma has_exp a y : has a y -> has (exp_range a) (exp y).
Proof. apply (has_exp_at 0). lra. Qed.

#[export] Hint Resolve has_exp : enclose.
#[global] Opaque exp_range exp_series.
