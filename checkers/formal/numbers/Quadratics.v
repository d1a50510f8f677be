(** Models of degree 2, in a flat form that is easy to bound. Higher terms go into the balls of those of degree 2. *)

From CutDensity Require Export Models.

(** Row n of [square_part] means the coefficients of eps_n eps_m, for m from n on. *)
Record quadratic := { constant_part : range; linear_part : list range; square_part : list (list range) }.

Definition scale_row (c : range) (v : list range) : list range := if is_zero c then [] else map (mul c) v.

Fixpoint outer (v w : list range) : list (list range) :=
  match v, w with
  | a :: v', b :: w' => (mul a b :: zip add (scale_row a w') (scale_row b v')) :: outer v' w'
  | _, _ => []
  end.

Definition fixed (c : range) : quadratic := Build_quadratic c [] [].

Definition plus_quadratic (p q : quadratic) : quadratic :=
  Build_quadratic (add (constant_part p) (constant_part q)) (zip add (linear_part p) (linear_part q)) (zip (zip add)
      (square_part p) (square_part q)).

Definition scaled (c : range) (p : quadratic) : quadratic :=
  Build_quadratic (mul c (constant_part p)) (scale_row c (linear_part p)) (map (scale_row c) (square_part p)).

Definition minus_quadratic (p q : quadratic) : quadratic :=
  plus_quadratic p (Build_quadratic (negate (constant_part q)) (map negate (linear_part q))
    (map (map negate) (square_part q))).

(** The linear function with these slopes, times a line. *)
Definition times_slopes (slopes : list range) (p : quadratic) : quadratic :=
  if square_part p then Build_quadratic Zero (scale_row (constant_part p) slopes) (outer slopes (linear_part p))
  else fixed anything.

Definition sum_quadratic (l : list quadratic) : quadratic := fold_right plus_quadratic (fixed Zero) l.

Fixpoint constant_of (p : model) : range := match p with Nothing => Zero | Node c later _ =>
  add c (constant_of later) end.

(** p is its constant plus the sum of t_n times these. *)
Fixpoint cofactors (p : model) : list model := match p with Nothing => [] | Node _ later own =>
  own :: cofactors later end.

Definition slopes_of (p : model) : list range := map span (cofactors p).

Definition flatten (p : model) : quadratic :=
  Build_quadratic (constant_of p) (map constant_of (cofactors p)) (map slopes_of (cofactors p)).

(** Of degree 1 only. *)
Definition line_of (p : model) : quadratic := Build_quadratic (constant_of p) (slopes_of p) [].

Section At.
  Variable t : cube_point.

  Section Vectors.
    Context {T : Type} (member : nat -> T -> R -> Prop).

    Fixpoint spans (n : nat) (v : list T) (y : R) : Prop :=
      match v with
      | [] => y = 0
      | a :: v' => exists c y', member n a c /\ spans (S n) v' y' /\ y = c * t n + y'
      end.

    Lemma spans_zip op : (forall n a b x y, member n a x -> member n b y -> member n (op a b) (x + y)) ->
      forall n v w x y, spans n v x -> spans n w y -> spans n (zip op v w) (x + y).
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; intros n w x y V W; [simpl in V; subst; now rewrite Rplus_0_l|].
      destruct w; [simpl in W; subst; now rewrite Rplus_0_r|].
      destruct V as (c & x' & ? & ? & ->), W as (d & y' & ? & ? & ->).
      exists (c + d), (x' + y'). repeat split; auto. ring.
    Qed.

    Lemma spans_map f s : (forall n a x, member n a x -> member n (f a) (s * x)) ->
      forall n v x, spans n v x -> spans n (map f v) (s * x).
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; simpl; intros n x; [intros ->; ring|].
      intros (c & x' & ? & ? & ->). exists (s * c), (s * x'). repeat split; auto. ring.
    Qed.

    Lemma spans_size f : (forall n a x, member n a x -> covers (f a) x) -> forall n v x, spans n v x ->
      covers (add_up f v) x.
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; simpl; intros n x; [intros ->; enclose|].
      intros (c & x' & ? & ? & ->). apply covers_add; [apply covers_shrunk, eps_range|]; eauto.
    Qed.
  End Vectors.

  Definition row := spans (fun _ => has).
  Definition rows := spans row.

  Definition means (p : quadratic) (y : R) : Prop :=
    exists c l q, has (constant_part p) c /\ row 0 (linear_part p) l /\ rows 0 (square_part p) q /\ y = c + l + q.

  Lemma row_add n v w x y : row n v x -> row n w y -> row n (zip add v w) (x + y).
  Proof. apply spans_zip. enclose. Qed.

  Lemma rows_add n v w x y : rows n v x -> rows n w y -> rows n (zip (zip add) v w) (x + y).
  Proof. apply spans_zip, row_add. Qed.

  Lemma row_scale c s n v x : has c s -> row n v x -> row n (scale_row c v) (s * x).
  Proof.
    intros C. unfold scale_row. destruct is_zero eqn:Z; [rewrite (zero_only _ _ Z C); simpl; intros; ring|].
    apply spans_map. enclose.
  Qed.

  Lemma rows_scale c s n v x : has c s -> rows n v x -> rows n (map (scale_row c) v) (s * x).
  Proof. intros C. apply spans_map. intros. now apply row_scale. Qed.

  Lemma row_neg n v x : row n v x -> row n (map negate v) (-1 * x).
  Proof. apply spans_map. intros _ a y A%has_neg. apply (has_eq _ _ _ A). ring. Qed.

  Lemma row_size n v x : row n v x -> covers (add_up size v) x.
  Proof. apply spans_size. enclose. Qed.

  Lemma rows_size n v x : rows n v x -> covers (add_up (add_up size) v) x.
  Proof. apply spans_size, row_size. Qed.

  Lemma rows_outer v : forall n w x y, row n v x -> row n w y -> rows n (outer v w) (x * y).
  Proof.
    induction v as [|a v IH]; intros n w x y V W; [simpl in *; subst; ring|]. destruct w; [simpl in *; subst; ring|].
    destruct V as (c & x' & ? & ? & ->), W as (d & y' & ? & ? & ->).
    exists (c * d * t n + (c * y' + d * x')), (x' * y'). repeat split; [|now apply IH|ring].
    exists (c * d), (c * y' + d * x'). repeat split; [enclose|]. apply row_add; now apply row_scale.
  Qed.

  Hint Resolve row_add rows_add row_scale rows_scale row_size rows_size rows_outer : enclose.

  Lemma means_eq p x y : means p x -> x = y -> means p y.
  Proof. congruence. Qed.

  Lemma means_fixed c x : has c x -> means (fixed c) x.
  Proof. exists x, 0, 0. repeat split; auto. ring. Qed.

  Lemma means_plus p q x y : means p x -> means q y -> means (plus_quadratic p q) (x + y).
  Proof.
    intros (c & l & s & ? & ? & ? & ->) (c' & l' & s' & ? & ? & ? & ->). exists (c + c'), (l + l'), (s + s').
    repeat split; simpl; enclose. ring.
  Qed.

  Lemma means_scaled a p z x : has a z -> means p x -> means (scaled a p) (z * x).
  Proof.
    intros A (c & l & s & ? & ? & ? & ->). exists (z * c), (z * l), (z * s). repeat split; simpl; enclose. ring.
  Qed.

  Lemma means_minus p q x y : means p x -> means q y -> means (minus_quadratic p q) (x - y).
  Proof.
    intros ? (c & l & s & ? & ? & ? & ->). apply means_plus; auto. exists (- c), (-1 * l), (-1 * s).
    repeat split; simpl; [enclose|now apply row_neg|apply spans_map; auto using row_neg|ring].
  Qed.

  Lemma means_times slopes p x y : row 0 slopes x -> means p y -> means (times_slopes slopes p) (x * y).
  Proof.
    intros X (c & l & s & ? & ? & S & ->). unfold times_slopes.
    destruct (square_part p); [|apply means_fixed, has_anything].
    rewrite S. exists 0, (c * x), (x * l).
    repeat split; simpl; enclose. ring.
  Qed.

  Lemma means_sum l ys : List.Forall2 means l ys -> means (sum_quadratic l) (sum (fun y => y) ys).
  Proof. induction 1; simpl; auto using means_plus, means_fixed, has_zero. Qed.

  Lemma holds_slopes p : forall n y, holds t n p y -> exists c l, has (constant_of p) c /\ row n (slopes_of p) l /\
    y = c + l.
  Proof.
    induction p as [|a later IH own _]; intros n y; [intros ->; exists 0, 0; repeat split; ring|].
    intros (c & l & o & ? & (c' & l' & ? & ? & ->)%IH & ?%has_span & ->). exists (c + c'), (o * t n + l').
    repeat split; [simpl; enclose|now exists o, l'|ring].
  Qed.

  Lemma means_line p y : holds t 0 p y -> means (line_of p) y.
  Proof. intros (c & l & ? & ? & ->)%holds_slopes. exists c, l, 0. repeat split; auto. ring. Qed.

  Lemma means_flatten p y : holds t 0 p y -> means (flatten p) y.
  Proof.
    unfold means, flatten. cbn [constant_part linear_part square_part]. generalize O. revert y.
    induction p as [|a later IH own _]; intros y n; [intros ->; exists 0, 0, 0; repeat split; ring|].
    intros (c & l & o & ? & (c' & l' & q' & ? & ? & ? & ->)%IH & (slope & more & ? & ? & ->)%holds_slopes & ->).
    exists (c + c'), (slope * t n + l'), (more * t n + q').
    repeat split; [simpl; enclose|now exists slope, l'|now exists more, q'|ring].
  Qed.
End At.

#[export] Hint Resolve means_fixed means_plus means_scaled means_minus : enclose.
