(** Branch and bound on one region. *)

From CutDensity Require Export Densities.
From CutDensity Require Import Guesses.
Open Scope R_scope.

(** ** An upper bound of a model *)

Definition parabola_top (gradient curvature : range) : range :=
  let s := of_float (summit gradient curvature) in
  add (sub (mul (add gradient (mul curvature (add s s))) fraction) (mul curvature (square s)))
      (mul curvature (square (sub fraction s))).

Fixpoint rows_top (l : list range) (q : list (list range)) : range :=
  match l, q with
  | a :: l', (curvature :: cross) :: q' =>
    add (parabola_top (add (size a) (add_up size cross)) curvature) (rows_top l' q')
  | a :: l', [] :: q' => add (size a) (rows_top l' q')
  | _, _ => add (add_up size l) (add_up (add_up size) q)
  end.

Definition model_top (p : model) : range := add (constant_part p) (rows_top (linear_part p) (quadratic p)).

Lemma above_add a b x y z : above a x -> above b y -> z = x + y -> above (add a b) z.
Proof. intros (p & ? & ?) (q & ? & ?) ->. exists (p + q). split; [enclose|lra]. Qed.

Lemma above_covers a x : covers a x -> above a x.
Proof. intros (b & ? & ?%Rabs_le_between). now exists b. Qed.

Lemma above_parabola gradient curvature x q e :
  covers gradient x -> has curvature q -> -1 <= e <= 1 -> above (parabola_top gradient curvature) (x * e + q * (e * e)).
Proof.
  intros (b & B & L%Rabs_le_between) C E. unfold parabola_top.
  destruct (has_float (summit gradient curvature)) as [s S].
  assert (exists a, has fraction a /\ a * a = e * e /\ x * e <= b * a) as (a & A & <- & ?).
  { destruct (Rle_dec 0 e); [exists e|exists (- e)]; (split; [apply has_fraction|]); nra. }
  eexists. split; [enclose|]. lra.
Qed.

Lemma above_model t p y : holds t p y -> above (model_top p) y.
Proof.
  intros (c & l & q & C & L & Q & ->). apply above_add with c (l + q); [exists c; split; auto; lra| |ring].
  revert l q L Q. generalize O, (quadratic p).
  induction (linear_part p) as [|a v IH]; intros n [|[|curvature cross] w] l q L Q;
    try (apply above_covers, covers_add; [apply (row_size _ _ _ _ L)|apply (rows_size _ _ _ _ Q)]);
    destruct L as (x & l' & ? & L & ->), Q as (z & q' & Row & Q & ->); pose proof (eps_range t n).
  - simpl in Row. apply above_add with (x * t n) (l' + q');
      [apply above_covers, covers_shrunk; enclose|eauto|subst; ring].
  - destruct Row as (s & z' & ? & ?%row_size & ->).
    apply above_add with ((x + z') * t n + s * (t n * t n)) (l' + q'); [apply above_parabola; enclose|eauto|ring].
Qed.

(** ** Multipliers *)

Fixpoint gaps (vs : list variable) : list model :=
  match vs with v :: (w :: _) as rest => minus_model (coordinate_model v) (coordinate_model w) :: gaps rest | _ =>
    [] end.

Fixpoint penalized (p : model) (conditions : list model) (factors : list PrimFloat.float) : model :=
  match conditions, factors with
  | c :: later, f :: rest => penalized (plus_model p (scaled (size (of_float f)) c)) later rest
  | _, _ => p
  end.

Definition never_negative (t : cube_point) (c : model) : Prop := exists y, holds t c y /\ 0 <= y.

Lemma above_penalized t conditions : List.Forall (never_negative t) conditions ->
  forall p factors y, holds t p y -> above (model_top (penalized p conditions factors)) y.
Proof.
  induction 1 as [|c later (z & ? & ?) _ IH]; intros p [|f rest] y P; try apply (above_model _ _ _ P).
  destruct (has_float f) as [x ?]. pose proof (Rabs_pos x). simpl.
  edestruct (IH (plus_model p (scaled (size (of_float f)) c)) rest (y + Rabs x * z)) as (b & ? & ?); [enclose|].
  exists b. split; auto. nra.
Qed.

Lemma gaps_hold g t vs es : List.Forall2 (tracks g t) vs es -> Sorted precedes es ->
  List.Forall (never_negative t) (gaps vs).
Proof.
  induction 1 as [|v e vs es V T IH]; [constructor|]. intros [S H]%Sorted_inv.
  destruct T as [|w e' ? ? W]; constructor; auto.
  apply HdRel_inv in H as [H _]. exists (coordinate e - coordinate e'). split; [|lra].
  apply holds_minus; eapply holds_coordinate; eassumption.
Qed.

(** ** Boxes *)

Record side := { side_cell : cell; side_marked : bool; low_end : range; high_end : range }.

Definition with_ends (s : side) (low high : range) : side := Build_side (side_cell s) (side_marked s) low high.

Definition inside (s : side) (e : entry) : Prop :=
  side_cell s = place e /\ side_marked s = marked e /\ below (low_end s) (coordinate e) /\
    above (high_end s) (coordinate e).

Definition lower_of (a b : range) : range := if looks_lower a b then a else b.
Definition higher_of (a b : range) : range := if looks_lower a b then b else a.

(** [top] bounds the first coordinate, and [room] the sum of all. *)
Fixpoint tighten (top room : range) (box : list side) : list side :=
  match box with
  | [] => []
  | s :: rest =>
      let high := lower_of (lower_of top (sub room (add_up low_end rest))) (high_end s) in
      let later := tighten high (sub room (low_end s)) rest in
      with_ends s (match later with next :: _ => higher_of (low_end s) (low_end next) | [] =>
        low_end s end) high :: later
  end.

Definition tightened (box : list side) : list side :=
  match box with [] => [] | s :: _ => tighten (high_end s) unity box end.

Lemma above_lower a b x : above a x -> above b x -> above (lower_of a b) x.
Proof. unfold lower_of. now destruct looks_lower. Qed.

Lemma above_sub a b x y z : above a x -> below b y -> z <= x - y -> above (sub a b) z.
Proof. intros (p & ? & ?) (q & ? & ?) ?. exists (p - q). split; [enclose|lra]. Qed.

Lemma below_sum box es : List.Forall2 inside box es -> below (add_up low_end box) (sum coordinate es).
Proof.
  induction 1 as [|s e box es (_ & _ & (p & ? & ?) & _) _ (q & ? & ?)]; [exists 0|exists (p + q)]; simpl; (split;
    [enclose|lra]).
Qed.

Lemma tighten_spec box es : List.Forall2 inside box es -> Sorted precedes es -> forall top room,
  (forall e, hd_error es = Some e -> above top (coordinate e)) -> above room (sum coordinate es) ->
  List.Forall2 inside (tighten top room box) es.
Proof.
  induction 1 as [|s e box es (? & ? & Low & High) Rest IH]; [constructor|].
  intros [S Next]%Sorted_inv top room Top Room.
  cbn [tighten]. cbv zeta. set (high := lower_of _ _).
  assert (A : above high (coordinate e)).
  { repeat apply above_lower; auto. apply (above_sub _ _ _ _ _ Room (below_sum _ _ Rest)). simpl. lra. }
  assert (Later : List.Forall2 inside (tighten high (sub room (low_end s)) box) es).
  { apply IH; auto; [|apply (above_sub _ _ _ _ _ Room Low); simpl; lra].
    destruct Next as [|e' ? [? _]], A as (b & ? & ?); intros ? [= <-]. exists b. split; auto. lra. }
  constructor; auto. repeat split; auto. simpl. destruct Later as [|next e' ? ? (_ & _ & (b & ? & ?) & _)]; auto.
  unfold higher_of. destruct looks_lower; auto. apply HdRel_inv in Next as [? _]. exists b. split; auto. lra.
Qed.

Definition centre_of (s : side) : range := mul half (add (low_end s) (high_end s)).

Fixpoint variables (n : nat) (box : list side) : list variable :=
  match box with
  | [] => []
  | s :: rest => Build_variable (side_cell s) (side_marked s) n (centre_of s) (mul half (sub (high_end s) (low_end s)))
                 :: variables (S n) rest
  end.

Lemma variables_track g box es : List.Forall2 inside box es -> List.Forall (placed g) es -> forall n,
  exists t : cube_point, forall t' : cube_point, (forall j, (n <= j)%nat -> t' j = t j) ->
    List.Forall2 (tracks g t') (variables n box) es.
Proof.
  induction 1 as [|s e box es (? & ? & (l & ? & L) & (h & ? & U)) _ IH]; intros P n.
  { unshelve eexists (Build_cube_point (fun _ => 0) _); [simpl; intros; lra|constructor]. }
  destruct (IH (Forall_inv_tail P) (S n)) as [t T], (between_ends _ _ _ (conj L U)) as (x & X & E).
  unshelve eexists (Build_cube_point (fun j => if Nat.eqb j n then 2 * x - 1 else t j) _).
  { intros j. cbv beta. cases; [lra|apply eps_range]. }
  simpl. intros t' Same. constructor; [|apply T; intros j ?; rewrite Same by lia; cases; auto; lia].
  do 2 (split; auto). split; [apply (Forall_inv P)|]. exists (/ 2 * (l + h)), (/ 2 * (h - l)). simpl. unfold centre_of.
  repeat split; [enclose..|]. rewrite Same, Nat.eqb_refl, E by lia. field.
Qed.

Fixpoint halves (n : nat) (box : list side) : list side * list side :=
  match box, n with
  | [], _ => ([], [])
  | s :: rest, O => let m :=
    of_float (middle (centre_of s)) in (with_ends s (low_end s) m :: rest, with_ends s m (high_end s) :: rest)
  | s :: rest, S less => let (a, b) := halves less rest in (s :: a, s :: b)
  end.

Lemma halves_cover box es : List.Forall2 inside box es -> forall n,
  List.Forall2 inside (fst (halves n box)) es \/ List.Forall2 inside (snd (halves n box)) es.
Proof.
  induction 1 as [|s e box es I Rest IH]; intros [|n]; simpl; auto.
  - destruct I as (? & ? & ? & ?), (has_float (middle (centre_of s))) as [m M], (Rle_dec (coordinate e) m);
      [left|right];
      constructor; auto; repeat split; auto; exists m; split; auto; lra.
  - specialize (IH n). destruct halves, IH; simpl in *; auto.
Qed.

Section Search.
  Variables (density : list variable -> model) (claim : range).

  Definition is_empty (box : list side) : bool := some (fun s => is_positive (sub (low_end s) (high_end s))) box.

  Definition settles (vs : list variable) (p : model) : bool :=
    is_positive (sub claim (model_top (penalized p (rest_model vs :: gaps vs) (multipliers vs p)))).

  Fixpoint search (depth : nat) (box : list side) : bool :=
    let box := tightened box in
    if is_empty box then true else
    let vs := variables 0 box in
    let p := density vs in
    if settles vs p then true else
    match depth with
    | O => false
    | S less => let (a, b) := halves (side_to_halve vs) box in if search less a then search less b else false
    end.

  Variables (g : grid) (es : list entry) (y ratio : R).
  Hypothesis (domain : admissible g es) (claim_is : has claim ratio).
  Hypothesis density_is : forall t vs, List.Forall2 (tracks g t) vs es -> holds t (density vs) y.

  Lemma not_empty box : List.Forall2 inside box es -> is_empty box = false.
  Proof.
    clear. induction 1 as [|s e box es' (_ & _ & (l & ? & ?) & (h & ? & ?))]; auto. unfold is_empty. cbn [some].
    destruct is_positive eqn:P; auto. assert (0 < l - h) by (apply (positive_spec _ _ P); enclose). lra.
  Qed.

  Lemma settles_spec box : List.Forall2 inside box es -> settles (variables 0 box) (density (variables 0 box)) = true ->
    y <= ratio.
  Proof.
    destruct domain as (P & S & _ & Sum & _). intros I H. destruct (variables_track g _ _ I P 0) as [t T].
    specialize (T t (fun _ _ => eq_refl)). set (vs := variables 0 box) in *.
    destruct (above_penalized t (rest_model vs :: gaps vs)) with (p := density vs) (factors :=
      multipliers vs (density vs)) (y := y)
      as (b & ? & ?); auto.
    - constructor; [|apply (gaps_hold _ _ _ _ T S)]. eexists. split; [apply (holds_rest _ _ _ _ T)|lra].
    - assert (0 < ratio - b) by (apply (positive_spec _ _ H), has_sub; assumption). lra.
  Qed.

  Lemma tightened_spec box : List.Forall2 inside box es -> List.Forall2 inside (tightened box) es.
  Proof.
    destruct domain as (_ & S & _ & Sum & _). intros I. destruct box as [|s box]; auto.
    apply tighten_spec; auto; [|exists 1; split; enclose]. inversion I as [|? ? ? ? (_ & _ & _ & ?)].
    now intros ? [= <-].
  Qed.

  Lemma search_spec depth : forall box, search depth box = true -> List.Forall2 inside box es -> y <= ratio.
  Proof.
    induction depth as [|less IH]; intros box H I%tightened_spec; cbn [search] in H; cbv zeta in
      H; rewrite (not_empty _ I) in H.
    all: destruct settles eqn:E; [apply (settles_spec _ I E)|try discriminate].
    match type of H with context [halves ?n _] => pose proof (halves_cover _ _ I n) as C end.
    destruct halves as [a b], (search less a) eqn:A; [destruct C; eauto|discriminate].
  Qed.
End Search.
