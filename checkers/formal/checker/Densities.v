(** Each scheme's share of the cut density, as a sum of products. docs/schemes.md has the formulas.

    Each function first makes its tables, once, and returns the rest as a closure. A view shows an end with the
    coordinates [before] it, which are the larger ones. *)

From Coq Require Import Floats.
From CutDensity Require Export Integrands.
Open Scope R_scope.

Definition unknown : list summand := [Build_summand anything (Constant unity) []].

Lemma adds_up_unknown v y : adds_up v unknown y.
Proof. apply (adds_up_one _ _ _ _ y 1 1); simpl; enclose. ring. Qed.

Section Grid.
  (** It serves for up to [count] kept coordinates. *)
  Variables (g : grid) (count : nat) (tolerance : float).

  Let times := times_table (fine tolerance).

  Definition single_recipe (c : curve) : recipe :=
    let speed := pack (speed_table g c) in
    fun v => let among n := reciprocal (add unity (of_nat n)) in
             let saved := if is_fixed g then if before v then among (length (beside v)) else Zero else Zero in
             [Build_summand (sub (among (length (before v))) saved) (look speed (own v)) []].

  (** a, a b, a b^2, ... *)
  Fixpoint multiples (n : nat) (a b : on_cells) : list (list factor) :=
    match n with O => [] | S less => pack a :: multiples less (times a b) b end.

  (** A product of sums F + (1 - F_l), multiplied out: the power of F, and the other factors. *)
  Fixpoint choices (spared : list factor) : list (nat * list factor) :=
    match spared with
    | [] => [(O, [])]
    | f :: later => flat_map (fun '(j, fs) => [(j, f :: fs); (S j, Constant unity :: fs)]) (choices later)
    end.

  Definition descending_recipe (c : curve) : recipe :=
    let '(value, speed) := (value_table g c, speed_table g c) in
    let spared := minus_table (ones g) value in
    let '(rising, falling, spared) := (multiples count speed value, multiples count speed spared, pack spared) in
    fun v => let larger := map (look spared) (before v) in
             map (fun '(j, fs) => Build_summand unity (look (nth j rising []) (own v)) fs) (choices larger) ++
             if is_fixed g
             then [Build_summand (negate unity) (look (nth (length (after v)) falling []) (own v)) larger] else [].

  Definition ranked_recipe (ranks : list curve) : recipe :=
    let over_ranks table := fold_right (fun c => plus_table (table c)) (constant_table g Zero) ranks in
    let saving := (negate (reciprocal (of_nat (fixed_count g))), over_ranks (speed_table g),
      minus_table (ones g) (over_ranks (value_table g))) in
    let summands := alike (ranked_items g tolerance count ranks (ones g) Zero ++ if is_fixed g then [saving] else []) in
    fun v => if Nat.ltb (length (beside v)) count then summands v else unknown.

  (** The factors of each way to seat the coordinates in the places. *)
  Fixpoint seated (spared : nat -> list factor) (places : list nat) (ls : list cell) : list (list factor) :=
    match ls with
    | [] => [[]]
    | l :: later =>
      flat_map (fun p => map (cons (look (spared p) l)) (seated spared (remove Nat.eq_dec p places) later)) places
    end.

  Definition updated {A} (f : nat -> A) (p : nat) (a : A) : nat -> A := fun q => if Nat.eqb q p then a else f q.

  (** One turn, from its own factor and those of the places. *)
  Definition turn_recipe (chance : range) (gain : list factor) (spared : nat -> list factor) (p : nat) : recipe :=
    let places := others (fixed_count g) p in
    fun v => map (Build_summand chance (look gain (own v))) (seated spared places (beside v)).

  (** For each place, [Q] is what it has spared, [packed] is the same, and [D] its derivative. *)
  Fixpoint turns_recipe (chance : range) (turns : list turn) (Q D : nat -> on_cells) (packed : nat -> list factor) :
    recipe :=
    match turns with
    | [] => turn_recipe chance (pack (D (pred (fixed_count g)))) packed (pred (fixed_count g))
    | (p, c) :: later =>
        let value := value_table g c in
        let gain := plus_table (times (speed_table g c) (Q p)) (times value (D p)) in
        let left := times (Q p) (minus_table (ones g) value) in
        let this := turn_recipe chance (pack gain) packed p in
        let rest := turns_recipe chance later (updated Q p left) (updated D p (minus_table (D p) gain))
          (updated packed p (pack left)) in
        fun v => this v ++ rest v
    end.

  Definition scheme_recipe (s : scheme) : recipe :=
    let '(zeros, one) := (constant_table g Zero, ones g) in
    match s with
    | Single c => single_recipe c
    | Descending c => descending_recipe c
    | Staged stages last => alike (staged_items g tolerance last stages zeros zeros Zero Zero)
    | Ranked ranks => ranked_recipe ranks
    | Turns turns =>
        let '(chance, packed) := (reciprocal (of_nat (fact (fixed_count g))), pack one) in
        turns_recipe chance turns (fun _ => one) (fun _ => zeros) (fun _ => packed)
    end.

  Variables (v : view entry) (r : R).
  Hypothesis (all_located : List.Forall (located g) (own v :: beside v)) (filled : fills g (own v :: beside v) r).

  Let own_located : located g (own v) := Forall_inv all_located.

  Lemma cells_beside : beside (map_view place v) = map place (beside v).
  Proof. symmetry. apply map_app. Qed.

  Lemma single_gives c : gives (single_recipe c) v (share g (Single c) v r).
  Proof.
    unfold gives, single_recipe, share, first_share, saving, single_share, single_saving. cbv zeta.
    rewrite cells_beside.
    cbn [map_view before own]. rewrite !map_length.
    eapply adds_up_one with (c := / (1 + INR (length (before v))) -
                                  if is_fixed g then if before v then / (1 + INR (length (beside v))) else 0 else 0);
      [apply has_sub|apply (look_is g _ _ _ (follows_speed g c) own_located)|reflexivity|];
      [enclose|destruct (is_fixed g), (before v); simpl; enclose|destruct (is_fixed g); [|ring]].
    generalize (length (before v)). destruct (before v); intros; ring.
  Qed.

  Lemma multiples_are b h n : follows g b h -> forall a f j, follows g a f ->
    factor_is (local (own v)) (look (nth j (multiples n a b) []) (place (own v))) (f (own v) * h (own v) ^ j).
  Proof.
    intros B. induction n as [|n IH]; intros a f j A; [destruct j; apply look_nothing|]. destruct j; simpl.
    - rewrite Rmult_1_r. now apply (look_is g).
    - rewrite <- Rmult_assoc. now apply (IH _ (fun e => f e * h e)), follows_times.
  Qed.

  (** Lists of factors, each with its product on the coordinates es, and a sum over them. *)
  Fixpoint weighs {A} (factors : A -> list factor) (weight : A -> R) (es : list entry) (l : list A) (y : R) : Prop :=
    match l with
    | [] => y = 0
    | a :: later => exists b z, rivals_are (factors a) es b /\ weighs factors weight es later z /\ y = weight a * b + z
    end.

  Lemma weighs_add_up {A} (factors : A -> list factor) weight (make : A -> summand) c x l :
    (forall a, has (scale (make a)) c /\ factor_is (local (own v)) (own_factor (make a)) (x * weight a) /\
      rival_factors (make a) = factors a) ->
    forall y, weighs factors weight (beside v) l y -> adds_up v (map make l) (c * x * y).
  Proof.
    intros H. induction l as [|a l IH]; intros y; [intros ->; simpl; ring|]. intros (b & z & ? & ?%IH & ->).
    destruct (H a) as (? & ? & E). exists c, (x * weight a), b, (c * x * z). rewrite E. repeat split; auto. ring.
  Qed.

  Lemma choices_weigh spared h F bs rest : follows g spared h -> List.Forall (located g) bs ->
    weighs snd (fun p => F ^ fst p) (bs ++ rest) (choices (map (look (pack spared)) (map place bs))) (product
      (fun e => F + h e) bs).
  Proof.
    intros S. induction 1 as [|e bs L _ IH]; [exists 1, 0; simpl; repeat split; ring|]. cbn [map choices app].
    simpl product.
    revert IH. generalize (product (fun e => F + h e) bs).
    induction choices as [|[j fs] l IH]; intros y; [intros ->; simpl; ring|].
    intros (b & z & B & Z%IH & ->). pose proof (look_is g _ _ _ S L). do 2 eexists. split; [exists (h e), b; auto|].
    split.
    - do 2 eexists. split; [exists 1, b; auto using (has_unit : factor_is (local e) (Constant unity) 1)|split;
        [apply Z|reflexivity]].
    - simpl. ring.
  Qed.

  Lemma descending_gives c : is_curve g c = true -> gives (descending_recipe c) v (share g (Descending c) v r).
  Proof.
    intros C. pose proof (follows_value g c C) as Value.
    pose proof (follows_minus g _ _ _ _ (follows_ones g) Value) as Spared.
    pose proof (proj1 (proj1 (Forall_app _ _ _) (Forall_inv_tail all_located))) as Before.
    apply adds_up_app; cbn [map_view before own after].
    - destruct (is_fixed g); [|easy]. eapply adds_up_one with (b := product (fun e => 1 - value_of g c e) (before v));
        [enclose|apply (multiples_are _ _ _ Spared), follows_speed| |simpl; unfold descending_saving;
          rewrite map_length; ring].
      unfold beside. induction Before as [|e es L _ IH]; [easy|]. do 2 eexists.
      split; [apply (look_is g _ _ _ Spared L)|]. split; [apply IH|easy].
    - eapply adds_up_eq; [eapply (weighs_add_up snd (fun p => value_of g c (own v) ^ fst p) _ 1 (speed_of c (own v)))|].
      + intros [j fs]. split; [apply has_unit|split; [apply (multiples_are _ _ _ Value), follows_speed|easy]].
      + apply (choices_weigh _ _ _ _ _ Spared Before).
      + simpl. unfold descending_share. rewrite Rmult_1_l. f_equal. apply product_ext. intros. ring.
  Qed.

  Lemma ranks_gives ranks : is_ranked g ranks = true -> gives (ranked_recipe ranks) v (share g (Ranked ranks) v r).
  Proof.
    intros [A _]%ranks_ok.
    assert (Good : forall c, In c ranks -> is_curve g c = true) by (rewrite Forall_forall in A; apply A).
    unfold gives, ranked_recipe. cbv zeta. rewrite cells_beside, map_length. cases; [|apply adds_up_unknown].
    apply alike_app; [apply (ranked_gives g _ v r); auto using follows_ones, has_zero|].
    unfold is_fixed, fixed_count. destruct filled as (_ & _ & _ & Count), (terminals g) as [k|]; [|easy].
    destruct (Count k eq_refl) as [_ <-].
    assert (Sum : forall table f, (forall c, In c ranks -> follows g (table c) (f c)) ->
      follows g (fold_right (fun c => plus_table (table c)) (constant_table g Zero) ranks)
        (fun e => sum (fun c => f c e) ranks)).
    { clear. intros table f. induction ranks as [|c ranks IH]; simpl; intros H;
        [apply follows_constant, has_zero|apply follows_plus; auto]. }
    eapply adds_up_eq;
      [eapply (alike_one g); [assumption|enclose|apply (Sum _ speed_of)|apply follows_minus, (Sum _ (value_of g))]|];
      auto using follows_ones, follows_speed, follows_value.
    cbn [length saving]. rewrite S_INR, (Rplus_comm _ 1). unfold ranked_saving, never_taken, value_of. ring.
  Qed.

  Lemma seated_weigh spared (Q : sparing) es : List.Forall (located g) es ->
    (forall p e, located g e -> factor_is (local e) (look (spared p) (place e)) (Q p (coordinate e))) -> forall places,
    weighs (fun fs => fs) (fun _ => 1) es (seated spared places (map place es)) (seatings
      (fun e q => Q q (coordinate e)) places es).
  Proof.
    intros L S. induction L as [|e es L _ IH]; intros places; [exists 1, 0; simpl; repeat split; ring|].
    cbn [map seated seatings].
    generalize places at 2 4. intros ps. induction ps as [|p ps Later]; [easy|]. simpl.
    specialize (IH (remove Nat.eq_dec p places)). revert IH.
    generalize (seatings (fun e q => Q q (coordinate e)) (remove Nat.eq_dec p places) es).
    generalize (seated spared (remove Nat.eq_dec p places) (map place es)). intros l.
    induction l as [|fs l IH]; intros y; [intros ->; now rewrite Rmult_0_r, Rplus_0_l|]. intros (b & z & B & Z%IH & ->).
    do 2 eexists. split; [exists (Q p (coordinate e)), b; auto|split; [apply Z|ring]].
  Qed.

  Lemma turns_gives chance z turns : has chance z -> List.Forall (turn_ok g (fixed_count g)) turns ->
    forall Q D packed (q : sparing) (d : nat -> entry -> R),
    (forall p, follows g (Q p) (fun e => q p (coordinate e)) /\ follows g (D p) (d p) /\ packed p = pack (Q p)) ->
    forall slopes, (forall p, slopes p = d p (own v)) ->
    gives (turns_recipe chance turns Q D packed) v (z * turns_sum g (fixed_count g) turns q slopes (own v) (beside v)).
  Proof.
    intros Z. assert (Turn : forall gain f packed (q : sparing) p, follows g gain f ->
      (forall p, exists Q, follows g Q (fun e => q p (coordinate e)) /\ packed p = pack Q) ->
      gives (turn_recipe chance (pack gain) packed p) v (z * (f (own v) * idle (fixed_count g) q p (beside v)))).
    { intros gain f packed q p F H. unfold gives, turn_recipe. cbv zeta. rewrite cells_beside, <- Rmult_assoc.
      apply (weighs_add_up (fun fs => fs) (fun _ => 1)); [intros; rewrite Rmult_1_r; repeat split; auto;
        now apply (look_is g)|].
      apply seated_weigh; [apply (Forall_inv_tail all_located)|]. intros p' e L. destruct (H p') as (Q & S & ->).
      apply (look_is g _ _ _ S L). }
    induction 1 as [|[p c] later (_ & C & _) _ IH]; intros Q D packed q d H slopes E; cbn [turns_recipe turns_sum];
      cbv zeta; rewrite E.
    - apply Turn; [apply H|]. intros p. exists (Q p). split; apply H.
    - destruct (H p) as (? & ? & _). simpl in C. pose proof (follows_ones g). unfold times.
      set (gain := fun e => speed_of c e * q p (coordinate e) + value_of g c e * d p e).
      rewrite Rmult_plus_distr_l. apply adds_up_app.
      + apply (IH _ _ _ _ (updated d p (fun e => d p e - gain e))); intros p'; unfold updated, spared; simpl; cases;
          subst; auto.
        repeat split; [apply (follows_times g _ _ _ _ (fun e => 1 - value_of g c e))|unfold gain]; clear IH Turn H;
          enclose.
      + apply (Turn _ gain); [unfold gain; clear IH Turn H; enclose|]. intros p'. exists (Q p'). split; apply H.
  Qed.

  Lemma scheme_gives s : is_scheme g s = true -> gives (scheme_recipe s) v (share g s v r).
  Proof.
    assert (Whole : forall x, x + (if is_fixed g then - 0 else 0) = x) by (intros; destruct is_fixed; ring).
    pose proof (follows_constant g _ _ has_zero) as Zeros. intros Good.
    destruct s as [c|c|stages last|ranks|turns]; cbn [scheme_recipe].
    - apply single_gives.
    - now apply descending_gives, (distribution_ok g c).
    - destruct (stages_ok Good) as ([_ L] & All & _). rewrite Forall_forall in All.
      eapply adds_up_eq;
        [apply (staged_gives g tolerance v r all_located filled last stages L (fun s S =>
          proj2 (All s S)) _ _ _ _ _ _ _ Zeros Zeros has_zero)|].
      unfold share. cbn [saving first_share]. rewrite Whole, sum_zero, Rplus_0_l, Ropp_0, exp_0 by easy. ring.
    - now apply ranks_gives.
    - apply andb_prop in Good as [_ [_ Good]%turns_ok]. unfold share. cbn [saving]. rewrite Whole.
      apply turns_gives with (d := fun _ _ => 0); auto using follows_ones. enclose.
  Qed.
End Grid.
