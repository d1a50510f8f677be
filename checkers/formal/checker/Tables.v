(** A function of one coordinate, as a series on each cell, and sums of products of such functions. *)

From Coq Require Import Floats.
From CutDensity Require Export Reduction Products.
Open Scope R_scope.

Definition on_cells := list series.

(** The place of a coordinate in its cell, from -1 to 1. *)
Definition local (e : entry) : R :=
  (2 * coordinate e - Q2R (from (place e)) - Q2R (to (place e))) / (Q2R (to (place e)) - Q2R (from (place e))).

Definition coordinate_series (l : cell) : series :=
  [mul half (add (of_Q (from l)) (of_Q (to l))); mul half (sub (of_Q (to l)) (of_Q (from l)))].

Definition cellwise (op : series -> series -> series) (a b : on_cells) : on_cells :=
  map (fun p => op (fst p) (snd p)) (combine a b).

Definition plus_table := cellwise plus_series.
Definition minus_table := cellwise minus_series.
Definition times_table (least : float) := cellwise (fun a b => trim least (times_series a b)).
Definition scale_table (c : range) : on_cells -> on_cells := map (scale_series c).
Definition exp_table (least : float) : on_cells -> on_cells := map (exp_series 12 least).
Definition size_table : on_cells -> on_cells := map (fun s => [size (hull s)]).

Definition pack : on_cells -> list factor := map factor_of.
Definition look (packed : list factor) (l : cell) : factor := nth (index l) packed (Constant anything).

(** A number, times a factor for one end, times one for each of the first few other coordinates. *)
Record summand := { scale : range; own_factor : factor; rival_factors : list factor }.

(** From the cells of an end and of the other coordinates, the summands of its share of the density. *)
Definition recipe := view cell -> list summand.

(** One summand for each item, in which all the other coordinates have the same factor. *)
Definition alike (items : list (range * on_cells * on_cells)) : recipe :=
  let packed := map (fun '(c, own, rival) => (c, pack own, pack rival)) items in
  fun v => let others := beside v in
           map (fun '(c, o, r) => Build_summand c (look o (own v)) (map (look r) others)) packed.

Fixpoint rivals_are (fs : list factor) (es : list entry) (y : R) : Prop :=
  match fs, es with
  | [], _ => y = 1
  | f :: fs', e :: es' => exists a b, factor_is (local e) f a /\ rivals_are fs' es' b /\ y = a * b
  | _, [] => False
  end.

Fixpoint adds_up (v : view entry) (ss : list summand) (y : R) : Prop :=
  match ss with
  | [] => y = 0
  | s :: later => exists c a b z, has (scale s) c /\ factor_is (local (own v)) (own_factor s) a /\
      rivals_are (rival_factors s) (beside v) b /\ adds_up v later z /\ y = c * a * b + z
  end.

Definition gives (r : recipe) (v : view entry) (y : R) : Prop := adds_up v (r (map_view place v)) y.

Lemma look_nothing t l y : factor_is t (look [] l) y.
Proof. unfold look. destruct index; apply has_anything. Qed.

Lemma adds_up_eq v ss x y : adds_up v ss x -> x = y -> adds_up v ss y.
Proof. congruence. Qed.

Lemma adds_up_one v s f fs c a b y :
  has s c -> factor_is (local (own v)) f a -> rivals_are fs (beside v) b -> y = c * a * b ->
    adds_up v [Build_summand s f fs] y.
Proof. intros. exists c, a, b, 0. repeat split; auto. lra. Qed.

Lemma adds_up_app v ss ss' z : adds_up v ss' z -> forall y, adds_up v ss y -> adds_up v (ss ++ ss') (y + z).
Proof.
  intros Z. induction ss as [|s ss IH]; simpl; intros y; [intros ->; now rewrite Rplus_0_l|].
  intros (c & a & b & w & ? & ? & ? & ?%IH & ->). exists c, a, b, (w + z). repeat split; auto. ring.
Qed.

Lemma alike_app v a b y z : gives (alike a) v y -> gives (alike b) v z -> gives (alike (a ++ b)) v (y + z).
Proof. unfold gives, alike. cbv zeta. rewrite !map_app. intros. now apply adds_up_app. Qed.

Lemma alike_map {A} v (f : A -> _) h l : (forall a, gives (alike [f a]) v (h a)) -> gives (alike (map f l)) v (sum h l).
Proof. intros H. induction l as [|a l IH]; [easy|]. apply (alike_app v [f a]); auto. Qed.

Section Grid.
  Variable g : grid.

  Definition constant_table (c : range) : on_cells := map (fun _ => if is_zero c then [] else [c]) (cells g).
  Definition coordinate_table : on_cells := map coordinate_series (cells g).
  Definition value_table (c : curve) : on_cells :=
    map (fun l => trim 0 (series_of (piece c l) (coordinate_series l))) (cells g).
  Definition speed_table (c : curve) : on_cells :=
    map (fun l => trim 0 (series_of (derivative (piece c l)) (coordinate_series l))) (cells g).

  Definition located (e : entry) : Prop :=
    nth_error (cells g) (index (place e)) = Some (place e) /\ in_cell (place e) (coordinate e) /\
      Q2R (from (place e)) < Q2R (to (place e)).

  Definition follows (a : on_cells) (f : entry -> R) : Prop :=
    forall e, located e -> exists s, nth_error a (index (place e)) = Some s /\ sums (local e) s (f e).

  Lemma local_range e : located e -> -1 <= local e <= 1.
  Proof. intros (_ & [] & ?). unfold local. split; [apply Rle_div_r|apply Rle_div_l]; lra. Qed.

  Lemma sums_coordinate e : located e -> sums (local e) (coordinate_series (place e)) (coordinate e).
  Proof.
    intros (_ & _ & ?). do 2 eexists. split; [enclose|]. split; [apply sums_one; enclose|unfold local; field; lra].
  Qed.

  Lemma follows_ext a f h : follows a f -> (forall e, f e = h e) -> follows a h.
  Proof. intros F E e. rewrite <- E. apply F. Qed.

  Lemma follows_cells (f : cell -> series) h : (forall e, located e -> sums (local e) (f (place e)) (h e)) ->
    follows (map f (cells g)) h.
  Proof. intros H e L. exists (f (place e)). split; auto. apply map_nth_error, L. Qed.

  Lemma follows_map op a f h : follows a f ->
    (forall e s, -1 <= local e <= 1 -> sums (local e) s (f e) -> sums (local e) (op s) (h e)) -> follows (map op a) h.
  Proof. intros F H e L. destruct (F e L) as (s & ? & ?). exists (op s). auto using map_nth_error, local_range. Qed.

  Lemma follows_cellwise op a b f f' h : follows a f -> follows b f' ->
    (forall e s s', -1 <= local e <= 1 -> sums (local e) s (f e) -> sums (local e) s' (f' e) ->
      sums (local e) (op s s') (h e)) ->
    follows (cellwise op a b) h.
  Proof.
    intros F F' H e L. destruct (F e L) as (s & A & ?), (F' e L) as (s' & B & ?). exists (op s s').
    split; [|auto using local_range].
    clear - A B. revert a b A B. induction (index (place e)) as [|n IH]; intros [] []; simpl; try easy;
      [now intros [= ->] [= ->]|apply IH].
  Qed.

  Lemma follows_constant c x : has c x -> follows (constant_table c) (fun _ => x).
  Proof.
    intros C. apply follows_cells. intros. destruct is_zero eqn:Z; [apply (zero_only _ _ Z C)|now apply sums_one].
  Qed.

  Lemma follows_coordinate : follows coordinate_table coordinate.
  Proof. apply follows_cells, sums_coordinate. Qed.

  Lemma follows_value c : is_curve g c = true -> follows (value_table c) (value_of g c).
  Proof.
    intros C. apply follows_cells. intros e L. unfold value_of.
    rewrite (cdf_piece C (place e)) by (apply L || eapply nth_error_In, L).
    auto using sums_trim, sums_polynomial, sums_coordinate, local_range.
  Qed.

  Lemma follows_speed c : follows (speed_table c) (speed_of c).
  Proof.
    apply follows_cells. intros e L. apply sums_trim, sums_polynomial, sums_coordinate; auto using local_range.
  Qed.

  Lemma follows_plus a b f h : follows a f -> follows b h -> follows (plus_table a b) (fun e => f e + h e).
  Proof. intros A B. apply (follows_cellwise _ _ _ _ _ _ A B). auto using sums_plus. Qed.

  Lemma follows_minus a b f h : follows a f -> follows b h -> follows (minus_table a b) (fun e => f e - h e).
  Proof. intros A B. apply (follows_cellwise _ _ _ _ _ _ A B). auto using sums_minus. Qed.

  Lemma follows_times least a b f h : follows a f -> follows b h ->
    follows (times_table least a b) (fun e => f e * h e).
  Proof. intros A B. apply (follows_cellwise _ _ _ _ _ _ A B). auto using sums_trim, sums_times. Qed.

  Lemma follows_scale c x a f : has c x -> follows a f -> follows (scale_table c a) (fun e => x * f e).
  Proof. intros C A. apply (follows_map _ _ _ _ A). auto using sums_scale. Qed.

  Lemma follows_exp least a f : follows a f -> follows (exp_table least a) (fun e => exp (f e)).
  Proof. intros A. apply (follows_map _ _ _ _ A). auto using sums_exp. Qed.

  Lemma follows_size a f : follows a f -> follows (size_table a) (fun e => Rabs (f e)).
  Proof. intros A. apply (follows_map _ _ _ _ A). intros. eapply sums_one, has_size, has_hull; eassumption. Qed.

  Lemma look_is a f e : follows a f -> located e -> factor_is (local e) (look (pack a) (place e)) (f e).
  Proof.
    intros F L. destruct (F e L) as (s & N%(map_nth_error factor_of) & ?). unfold look, pack.
    rewrite (nth_error_nth _ _ _ N).
    auto using factor_of_is, local_range.
  Qed.

  Lemma alike_one v s c a b f h : List.Forall located (own v :: beside v) -> has s c -> follows a f -> follows b h ->
    gives (alike [(s, a, b)]) v (c * f (own v) * product h (beside v)).
  Proof.
    intros L C A B. apply Forall_cons_iff in L as [Own Others].
    apply (adds_up_one _ _ _ _ _ _ (product h (beside v)) _ C (look_is _ _ _ A Own)); auto.
    replace (beside (map_view place v)) with (map place (beside v)) by apply map_app.
    induction Others as [|e es L _ IH]; [easy|]. exists (h e), (product h es). auto using look_is.
  Qed.
End Grid.

#[export] Hint Resolve follows_constant follows_coordinate follows_value follows_speed follows_plus follows_minus
  follows_times
  follows_scale follows_exp follows_size : enclose.
#[global] Opaque constant_table coordinate_table value_table speed_table plus_table minus_table times_table scale_table
  exp_table
  size_table pack look.
