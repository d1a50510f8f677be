(** An upper bound of a model of degree 2, and the ends of a cube on which it is certainly negative. *)

From CutDensity Require Export Quadratics.
From CutDensity Require Import Steps.
Open Scope R_scope.

Definition positive_part (a : range) : range := mul half (add a (size a)).

(** Over [0, 1]. A parabola that opens downward lies below its tangents. *)
Definition parabola_top (gradient curvature : range) : range :=
  if is_positive (negate curvature) then
    let s := of_float (summit gradient curvature) in
    sub (positive_part (add gradient (mul curvature (add s s)))) (mul curvature (mul s s))
  else add gradient (positive_part curvature).

Fixpoint rows_top (l : list range) (q : list (list range)) : range :=
  match l, q with
  | a :: l', (curvature :: cross) :: q' =>
    add (parabola_top (add (size a) (add_up size cross)) curvature) (rows_top l' q')
  | a :: l', [] :: q' => add (size a) (rows_top l' q')
  | _, _ => add (add_up size l) (add_up (add_up size) q)
  end.

Definition top (p : quadratic) : range := add (constant_part p) (rows_top (linear_part p) (square_part p)).

Definition is_negative (p : quadratic) : bool := is_positive (negate (top p)).

Lemma above_add a b x y z : above a x -> above b y -> z = x + y -> above (add a b) z.
Proof. intros (p & ? & ?) (q & ? & ?) ->. exists (p + q). split; [enclose|lra]. Qed.

Lemma above_covers a x : covers a x -> above a x.
Proof. intros (b & ? & ?%Rabs_le_between). now exists b. Qed.

Lemma has_positive_part a x : has a x -> exists y, has (positive_part a) y /\ 0 <= y /\ x <= y.
Proof.
  exists (/ 2 * (x + Rabs x)). split; [unfold positive_part; enclose|].
  pose proof (proj1 (Rabs_le_between x _) (Rle_refl _)). lra.
Qed.

Lemma above_parabola gradient curvature x q e :
  covers gradient x -> has curvature q -> -1 <= e <= 1 -> above (parabola_top gradient curvature) (x * e + q * (e * e)).
Proof.
  intros (b & B & L%Rabs_le_between) C E. unfold parabola_top.
  assert (exists a, 0 <= a <= 1 /\ a * a = e * e /\ x * e <= b * a) as (a & A & <- & ?).
  { destruct (Rle_dec 0 e); [exists e|exists (- e)]; nra. }
  destruct is_positive eqn:P.
  - assert (0 < - q) by (apply (positive_spec _ _ P); enclose). cbv zeta.
    pose proof (has_float (summit gradient curvature)) as S. revert S.
    generalize (of_float (summit gradient curvature)).
    generalize (Rounding.real (summit gradient curvature)). intros s r S.
    destruct (has_positive_part (add gradient (mul curvature (add r r))) (b + q * (s + s))) as (y & ? & ? & ?);
      [enclose|].
    exists (y - q * (s * s)). split; [enclose|].
    assert (0 <= - q * ((a - s) * (a - s))) by (pose proof (Rle_0_sqr (a - s)); unfold Rsqr in *; nra).
    nra.
  - destruct (has_positive_part _ _ C) as (y & ? & ? & ?). exists (b + y). split; [enclose|].
    assert (0 <= a * a <= 1) by nra. nra.
Qed.

Lemma above_top t p y : means t p y -> above (top p) y.
Proof.
  intros (c & l & q & C & L & Q & ->). apply above_add with c (l + q); [exists c; split; auto; lra| |ring].
  revert l q L Q. generalize O, (square_part p).
  induction (linear_part p) as [|a v IH]; intros n [|[|curvature cross] w] l q L Q;
    try (apply above_covers, covers_add; [apply (row_size _ _ _ _ L)|apply (rows_size _ _ _ _ Q)]);
    destruct L as (x & l' & ? & L & ->), Q as (z & q' & Row & Q & ->); pose proof (eps_range t n).
  - simpl in Row.
    apply above_add with (x * t n) (l' + q'); [apply above_covers, covers_shrunk; enclose|eauto|subst; ring].
  - destruct Row as (s & z' & ? & ?%row_size & ->).
    apply above_add with ((x + z') * t n + s * (t n * t n)) (l' + q'); [apply above_parabola; enclose|eauto|ring].
Qed.

(** At the point t, the model may stand for a number that is not negative. *)
Definition met (t : cube_point) (p : quadratic) : Prop := exists y, means t p y /\ 0 <= y.

Lemma not_negative t p : met t p -> is_negative p = false.
Proof.
  intros (y & (b & ? & ?)%above_top & ?). destruct (is_negative p) eqn:P; auto.
  assert (0 < - b) by (apply (positive_spec _ _ P); enclose). lra.
Qed.

(** p plus multiples of conditions. *)
Fixpoint penalized (p : quadratic) (conditions : list quadratic) (factors : list PrimFloat.float) : quadratic :=
  match conditions, factors with
  | c :: later, f :: rest =>
    penalized (if PrimFloat.ltb PrimFloat.zero f then plus_quadratic p (scaled (size (of_float f)) c) else p) later rest
  | _, _ => p
  end.

Lemma met_penalized t conditions : List.Forall (met t) conditions -> forall p factors, met t p ->
  met t (penalized p conditions factors).
Proof.
  induction 1 as [|c later (z & ? & ?) _ IH]; intros p [|f rest] P; auto. apply IH. destruct PrimFloat.ltb; auto.
  destruct P as (y & ? & ?). pose proof (Rabs_pos (Rounding.real f)). eexists. split; [enclose|nra].
Qed.

(** ** Cuts *)

(** What is cut off the low end and the high end of [-1, 1]. *)
Definition cut : Type := range * range.

Definition spares (c : cut) (x : R) : Prop := exists low high, has (fst c) low /\ has (snd c) high /\
  -1 + low <= x <= 1 - high.

Fixpoint all_spare (t : cube_point) (n : nat) (cuts : list cut) : Prop :=
  match cuts with [] => True | c :: later => spares c (t n) /\ all_spare t (S n) later end.

(** The low cut for a variable x with slope * (1 - x) <= excess. *)
Definition deeper (excess slope so_far : range) : range :=
  match cut_for excess slope so_far with
  | Some f => let c := of_float f in
              if is_positive slope && is_positive (sub (mul slope (sub (add unity unity) c)) excess) then c else so_far
  | None => so_far
  end.

Fixpoint narrowed (excess : range) (slopes : list range) (cuts : list cut) : list cut :=
  match slopes, cuts with
  | a :: slopes', (low, high) :: cuts' =>
      (if is_positive a then (deeper excess a low, high) else (low, deeper excess (negate a) high)) ::
        narrowed excess slopes' cuts'
  | _, _ => cuts
  end.

(** Where p is not negative, no variable is further from its best end than the excess of p allows. *)
Definition narrowed_by (p : quadratic) : list cut -> list cut :=
  narrowed (add (add (constant_part p) (add_up size (linear_part p))) (add_up (add_up size) (square_part p)))
    (linear_part p).

Lemma deeper_spec excess slope so_far e a c x : has excess e -> has slope a -> has so_far c ->
  (0 < a -> a * (1 - x) <= e) ->
  -1 + c <= x -> exists c', has (deeper excess slope so_far) c' /\ -1 + c' <= x.
Proof.
  intros E A C Near ?. unfold deeper. destruct cut_for as [f|]; [cbv zeta; destruct (_ && _) eqn:P|]; eauto.
  apply andb_prop in P as [P%(fun P => positive_spec _ _ P A) Q]. exists (Rounding.real f). split; [apply has_float|].
  assert (0 < a * (1 + 1 - Rounding.real f) - e) by (apply (positive_spec _ _ Q); enclose). specialize (Near P). nra.
Qed.

Lemma narrowed_spec t slopes : forall n l, row t n slopes l -> exists s, has (add_up size slopes) s /\ l <= s /\
  forall excess e cuts, has excess e -> s - l <= e -> all_spare t n cuts -> all_spare t n (narrowed excess slopes cuts).
Proof.
  induction slopes as [|slope slopes IH]; intros n l; [intros ->; exists 0; repeat split; auto; lra|].
  intros (a & l' & A & (s & ? & ? & Later)%IH & ->). pose proof (eps_range t n).
  pose proof (proj1 (Rabs_le_between a _) (Rle_refl _)).
  assert (a * t n <= Rabs a) by (destruct (Rle_dec 0 (t n)); nra).
  exists (Rabs a + s). split; [simpl; enclose|split; [lra|]]. intros excess e [|[low high] cuts] E ?; auto.
  intros [(x & y & X & Y & ?) Rest]. split; [|apply (Later _ e); auto; lra]. destruct is_positive.
  - destruct (deeper_spec _ _ _ _ _ _ (t n) E A X) as (x' & ? & ?); [lra..|]. exists x', y. repeat split; auto. lra.
  - destruct (deeper_spec _ _ _ _ _ _ (- t n) E (has_neg _ _ A) Y) as (y' & ? & ?); [lra..|]. exists x, y'.
    repeat split; auto; lra.
Qed.

Lemma narrowed_by_spec t p cuts : met t p -> all_spare t 0 cuts -> all_spare t 0 (narrowed_by p cuts).
Proof.
  intros (y & (c & l & q & ? & (s & ? & _ & H)%narrowed_spec & (b & ? & ?%Rabs_le_between)%rows_size & ->) & ?).
  apply (H _ (c + s + b)); [enclose|lra].
Qed.
