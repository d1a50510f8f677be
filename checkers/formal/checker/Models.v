(** Taylor models of degree 2, with interval coefficients, at a fixed point eps of the cube [-1, 1]^n. *)

From CutDensity Require Export Numbers.

(** Row n of [quadratic] holds the coefficients of eps_n eps_m, for m from n on. The remainder is part of
    [constant_part]. *)
Record model := { constant_part : range; linear_part : list range; quadratic : list (list range) }.

Fixpoint zip {T} (op : T -> T -> T) (v w : list T) : list T :=
  match v, w with a :: v', b :: w' => op a b :: zip op v' w' | [], _ => w | _, [] => v end.

Fixpoint add_up {T} (f : T -> range) (v : list T) : range :=
  match v with [] => Zero | a :: v' => add (f a) (add_up f v') end.

Definition scale_row (c : range) (v : list range) : list range := match c with Zero => [] | _ => map (mul c) v end.

Fixpoint outer (v w : list range) : list (list range) :=
  match v, w with
  | a :: v', b :: w' => (mul a b :: zip add (scale_row a w') (scale_row b v')) :: outer v' w'
  | _, _ => []
  end.

Definition fixed (c : range) : model := Build_model c [] [].

Definition plus_model (p q : model) : model :=
  Build_model (add (constant_part p) (constant_part q)) (zip add (linear_part p) (linear_part q)) (zip (zip add)
      (quadratic p) (quadratic q)).

Definition scaled (c : range) (p : model) : model :=
  match c with
  | Zero => fixed Zero
  | _ => Build_model (mul c (constant_part p)) (scale_row c (linear_part p)) (map (scale_row c) (quadratic p))
  end.

Definition minus_model (p q : model) : model :=
  plus_model p (Build_model (negate (constant_part q)) (map negate (linear_part q)) (map (map negate) (quadratic q))).

Definition full_product (p q : model) : model :=
  let '(Build_model c l s) := p in
  let '(Build_model c' l' s') := q in
  let second := add_up (add_up size) s' in
  Build_model
    (add (mul c c') (spread (add (mul (add_up size l) second) (mul (add_up (add_up size) s) (add
        (add_up size l') second)))))
    (zip add (scale_row c l') (scale_row c' l))
    (zip (zip add) (zip (zip add) (map (scale_row c) s') (map (scale_row c') s)) (outer l l')).

Definition times_model (p q : model) : model :=
  match p, q with
  | Build_model c [] [], _ => scaled c q
  | _, Build_model c [] [] => scaled c p
  | _, _ => full_product p q
  end.

Definition vanishes (p : model) : bool := match p with Build_model Zero [] [] => true | _ => false end.

Definition magnitude (p : model) : range :=
  add (add (size (constant_part p)) (add_up size (linear_part p))) (add_up (add_up size) (quadratic p)).

Definition sum_model {A} (f : A -> model) (l : list A) : model := fold_right (fun a => plus_model (f a)) (fixed Zero) l.

Definition product_model {A} (f : A -> model) (l : list A) : model :=
  fold_right (fun a => times_model (f a)) (fixed unity) l.

(** The function c0 + c1 eps_n + c2 eps_n^2. *)
Definition in_one (n : nat) (c0 c1 c2 : range) : model :=
  Build_model c0 (match c1 with Zero => [] | _ => repeat Zero n ++ [c1] end)
    (match c2 with Zero => [] | _ => repeat [] n ++ [[c2]] end).

Record cube_point := { eps :> nat -> R; eps_range : forall n, -1 <= eps n <= 1 }.

Section At.
  Variable t : cube_point.

  Section Vectors.
    Context {T : Type} (means : nat -> T -> R -> Prop).

    Fixpoint spans (n : nat) (v : list T) (y : R) : Prop :=
      match v with
      | [] => y = 0
      | a :: v' => exists c y', means n a c /\ spans (S n) v' y' /\ y = c * t n + y'
      end.

    Lemma spans_zip op : (forall n a b x y, means n a x -> means n b y -> means n (op a b) (x + y)) ->
      forall n v w x y, spans n v x -> spans n w y -> spans n (zip op v w) (x + y).
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; intros n w x y V W; [simpl in V; subst; now rewrite Rplus_0_l|].
      destruct w; [simpl in W; subst; now rewrite Rplus_0_r|].
      destruct V as (c & x' & ? & ? & ->), W as (d & y' & ? & ? & ->).
      exists (c + d), (x' + y'). repeat split; auto. ring.
    Qed.

    Lemma spans_map f s : (forall n a x, means n a x -> means n (f a) (s * x)) ->
      forall n v x, spans n v x -> spans n (map f v) (s * x).
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; simpl; intros n x; [intros ->; ring|].
      intros (c & x' & ? & ? & ->). exists (s * c), (s * x'). repeat split; auto. ring.
    Qed.

    Lemma spans_size f : (forall n a x, means n a x -> covers (f a) x) -> forall n v x, spans n v x ->
      covers (add_up f v) x.
    Proof.
      intros H n v. revert n. induction v as [|a v IH]; simpl; intros n x; [intros ->; enclose|].
      intros (c & x' & ? & ? & ->). apply covers_add; [apply covers_shrunk, eps_range|]; eauto.
    Qed.

    Lemma spans_one z a c : (forall n, means n z 0) ->
      forall p n, means (p + n) a c -> spans n (repeat z p ++ [a]) (c * t (p + n)%nat).
    Proof.
      intros Z. induction p as [|p IH]; intros n H; [exists c, 0; simpl; repeat split; auto; ring|].
      rewrite Nat.add_succ_comm in *. exists 0, (c * t (p + S n)%nat). repeat split; auto. ring.
    Qed.
  End Vectors.

  Definition row := spans (fun _ => has).
  Definition rows := spans row.

  Definition holds (p : model) (y : R) : Prop :=
    exists c l q, has (constant_part p) c /\ row 0 (linear_part p) l /\ rows 0 (quadratic p) q /\ y = c + l + q.

  Lemma row_add n v w x y : row n v x -> row n w y -> row n (zip add v w) (x + y).
  Proof. apply spans_zip. enclose. Qed.

  Lemma rows_add n v w x y : rows n v x -> rows n w y -> rows n (zip (zip add) v w) (x + y).
  Proof. apply spans_zip, row_add. Qed.

  Lemma row_scale c s n v x : has c s -> row n v x -> row n (scale_row c v) (s * x).
  Proof. intros C. destruct c; [rewrite (zero_only _ C); simpl; intros; ring|apply spans_map; enclose]. Qed.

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

  Lemma holds_eq p x y : holds p x -> x = y -> holds p y.
  Proof. congruence. Qed.

  Lemma holds_fixed c x : has c x -> holds (fixed c) x.
  Proof. exists x, 0, 0. repeat split; auto. ring. Qed.

  Lemma holds_plus p q x y : holds p x -> holds q y -> holds (plus_model p q) (x + y).
  Proof.
    intros (c & l & s & ? & ? & ? & ->) (c' & l' & s' & ? & ? & ? & ->). exists (c + c'), (l + l'), (s + s').
    repeat split; simpl; enclose. ring.
  Qed.

  Lemma holds_scaled a p z x : has a z -> holds p x -> holds (scaled a p) (z * x).
  Proof.
    intros A (c & l & s & ? & ? & ? & ->). unfold scaled. destruct a as [|i].
    - rewrite (zero_only _ A), Rmult_0_l. apply holds_fixed, has_zero.
    - exists (z * c), (z * l), (z * s). repeat split; cbn [constant_part linear_part quadratic]; enclose. ring.
  Qed.

  Lemma holds_minus p q x y : holds p x -> holds q y -> holds (minus_model p q) (x - y).
  Proof.
    intros ? (c & l & s & ? & ? & ? & ->). apply holds_plus; auto. exists (- c), (-1 * l), (-1 * s).
    repeat split; simpl; [enclose|now apply row_neg|apply spans_map; auto using row_neg|ring].
  Qed.

  Lemma holds_full p q x y : holds p x -> holds q y -> holds (full_product p q) (x * y).
  Proof.
    destruct p, q. intros (c & l & s & ? & ? & ? & ->) (c' & l' & s' & ? & ? & ? & ->).
    exists (c * c' + (l * s' + s * (l' + s'))), (c * l' + c' * l), (c * s' + c' * s + l * l').
    repeat split; simpl in *; enclose. ring.
  Qed.

  Lemma fixed_has c x : holds (Build_model c [] []) x -> has c x.
  Proof. intros (z & l & s & C & -> & -> & ->). now rewrite !Rplus_0_r. Qed.

  Lemma holds_times p q x y : holds p x -> holds q y -> holds (times_model p q) (x * y).
  Proof.
    intros P Q. destruct p as [c [] []], q as [d [] []]; cbn [times_model];
      auto using holds_full, holds_scaled, fixed_has; rewrite Rmult_comm; auto using holds_scaled, fixed_has.
  Qed.

  Lemma vanishes_spec p x : holds p x -> vanishes p = true -> x = 0.
  Proof. destruct p as [[] [] []]; try discriminate. now intros ?%fixed_has%zero_only. Qed.

  Lemma holds_magnitude p x : holds p x -> covers (magnitude p) x.
  Proof. intros (c & l & s & ? & ? & ? & ->). unfold magnitude. enclose. Qed.

  Lemma holds_sum {A B} (related : A -> B -> Prop) f h l l' :
    List.Forall2 related l l' -> (forall a b, related a b -> holds (f a) (h b)) -> holds (sum_model f l) (sum h l').
  Proof. intros L H. induction L; simpl; auto using holds_plus, holds_fixed, has_zero. Qed.

  Lemma holds_product {A B} (related : A -> B -> Prop) f h l l' :
    List.Forall2 related l l' -> (forall a b, related a b -> holds (f a) (h b)) ->
      holds (product_model f l) (product h l').
  Proof. intros L H. induction L; simpl; auto using holds_times, holds_fixed, has_unit. Qed.

  Lemma holds_in_one n a0 a1 a2 c0 c1 c2 :
    has a0 c0 -> has a1 c1 -> has a2 c2 -> holds (in_one n a0 a1 a2) (c0 + c1 * t n + c2 * t n * t n).
  Proof.
    intros ? A1 A2. exists c0, (c1 * t (n + 0)%nat), (c2 * t n * t (n + 0)%nat).
    repeat split; auto; [simpl..|now rewrite Nat.add_0_r].
    - destruct a1; [rewrite (zero_only _ A1); simpl; ring|apply spans_one; enclose].
    - destruct a2; [rewrite (zero_only _ A2); simpl; ring|apply spans_one; [easy|]].
      rewrite Nat.add_0_r. exists c2, 0. repeat split; auto. ring.
  Qed.
End At.

#[export] Hint Resolve holds_fixed holds_plus holds_scaled holds_minus holds_times holds_magnitude : enclose.
#[global] Opaque fixed plus_model scaled minus_model times_model magnitude in_one.
