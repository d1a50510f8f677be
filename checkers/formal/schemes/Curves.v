(** Distribution functions, and their multiples, as one polynomial for each cell of a common grid. *)

From CutDensity Require Export Polynomials.

Record cell := { index : nat; from : Q; to : Q }.

(** [terminals] is [None] for any number. Coordinates up to [alpha] are then merged. [squares] are hints for
    [nonneg]. *)
Record grid := { terminals : option nat; cells : list cell; alpha : Q; squares : list (polynomial * polynomial) }.

Definition is_fixed (g : grid) : bool := if terminals g then true else false.

(** [slope] counts only for a curve that is said to be linear on [0, alpha]. *)
Record curve := { slope : Q; pieces : list polynomial }.

Definition piece (c : curve) (l : cell) : polynomial := nth (index l) (pieces c) [].

Definition clamp (l : cell) (x : R) : R := Rmax (Q2R (from l)) (Rmin x (Q2R (to l))).

Definition rise (c : curve) (x : R) (l : cell) : R :=
  evaluate (piece c l) (clamp l x) - evaluate (piece c l) (Q2R (from l)).

Definition cdf (g : grid) (c : curve) (x : R) : R := sum (rise c x) (cells g).

Definition pdf (c : curve) (l : cell) (x : R) : R := evaluate (derivative (piece c l)) x.

Definition total (g : grid) (c : curve) : Q :=
  qsum (fun l => evaluate_exactly (piece c l) (to l) - evaluate_exactly (piece c l) (from l))%Q (cells g).

Definition in_cell (l : cell) (x : R) : Prop := Q2R (from l) <= x <= Q2R (to l).

(** ** Tests on the data *)

Fixpoint tiles (start : Q) (ls : list cell) : bool :=
  match ls with
  | [] => Qeq_bool start 1
  | l :: rest => Qeq_bool (from l) start && Qlt_bool (from l) (to l) && tiles (to l) rest
  end.

Fixpoint joins (c : curve) (height : Q) (ls : list cell) : bool :=
  match ls with
  | [] => true
  | l :: rest =>
      Qeq_bool (evaluate_exactly (piece c l) (from l)) height && joins c (evaluate_exactly (piece c l) (to l)) rest
  end.

Definition is_curve (g : grid) (c : curve) : bool :=
  tiles 0 (cells g) && joins c 0 (cells g) &&
  all (fun l => nonneg (squares g) (derivative (piece c l)) (from l) (to l)) (cells g).

Definition starts_linear (g : grid) (c : curve) : bool :=
  all (fun l => Qle_bool (alpha g) (from l) || same (piece c l) [0%Q; slope c]) (cells g).

Ltac unpack :=
  repeat match goal with
         | H : _ && _ = true |- _ => apply andb_prop in H as []
         | H : Qeq_bool _ _ = true |- _ => apply Qeq_real in H
         | H : Qle_bool _ _ = true |- _ => apply (reflect_iff _ _ (Qle_real _ _)) in H
         | H : Qlt_bool _ _ = true |- _ => apply (reflect_iff _ _ (Qlt_real _ _)) in H
         end;
  rewrite ?Q2R_zero, ?Q2R_one, ?Q2R_evaluate, ?Q2R_qsum in *.

(** ** What the tests give *)

Lemma tiles_bounds ls start : tiles start ls = true ->
  Q2R start <= 1 /\ forall l, In l ls -> Q2R start <= Q2R (from l) /\ Q2R (from l) < Q2R (to l) <= 1.
Proof.
  revert start. induction ls as [|l ls IH]; simpl; intros start H; unpack; [split; [lra|easy]|].
  destruct (IH (to l)) as [? B]; auto. split; [lra|]. intros m [<- | ?%B]; lra.
Qed.

Lemma tiles_up ls start x : tiles start ls = true -> Q2R start <= x < 1 ->
  exists l, In l ls /\ Q2R (from l) <= x < Q2R (to l).
Proof.
  revert start. induction ls as [|l ls IH]; simpl; intros start H Hx; unpack; [lra|].
  destruct (Rlt_dec x (Q2R (to l))); [exists l; split; auto; lra|].
  destruct (IH (to l)) as (m & ? & ?); eauto. lra.
Qed.

Lemma tiles_down ls start x : tiles start ls = true -> Q2R start < x <= 1 ->
  exists l, In l ls /\ Q2R (from l) < x <= Q2R (to l).
Proof.
  revert start. induction ls as [|l ls IH]; simpl; intros start H Hx; unpack; [lra|].
  destruct (Rle_dec x (Q2R (to l))); [exists l; split; auto; lra|].
  destruct (IH (to l)) as (m & ? & ?); eauto. lra.
Qed.

Lemma tiles_cover ls x : tiles 0 ls = true -> 0 <= x <= 1 -> exists l, In l ls /\ in_cell l x.
Proof.
  intros T ?. pose proof Q2R_zero.
  destruct (Rlt_dec x 1); [destruct (tiles_up _ _ x T) as (l & ? & ?)|destruct (tiles_down _ _ x T) as (l & ? & ?)];
    try lra; exists l; unfold in_cell; split; auto; lra.
Qed.

Lemma clamp_inside l x : in_cell l x -> clamp l x = x.
Proof. intros []. unfold clamp. now rewrite Rmin_left, Rmax_right. Qed.

Lemma clamp_above l x : Q2R (from l) <= Q2R (to l) <= x -> clamp l x = Q2R (to l).
Proof. intros []. unfold clamp. now rewrite Rmin_right, Rmax_right. Qed.

Lemma rise_below c ls start x : tiles start ls = true -> x <= Q2R start -> sum (rise c x) ls = 0.
Proof.
  intros T H. apply sum_zero. intros l Hl. apply (tiles_bounds _ _ T) in Hl. unfold rise, clamp.
  rewrite Rmin_left, Rmax_left; lra.
Qed.

Section Curve.
  Context {g : grid} {c : curve} (good : is_curve g c = true).

  Lemma curve_tiles : tiles 0 (cells g) = true.
  Proof. unfold is_curve in good. now unpack. Qed.

  Lemma cdf_piece l x : In l (cells g) -> in_cell l x -> cdf g c x = evaluate (piece c l) x.
  Proof.
    intros Hl Hx. enough (E : forall start height, tiles start (cells g) = true -> joins c height (cells g) = true ->
                                Q2R height + cdf g c x = evaluate (piece c l) x).
    { unfold is_curve in good. unpack. rewrite <- (E 0%Q 0%Q), Q2R_zero by assumption. ring. }
    unfold cdf. clear good. induction (cells g) as [|m ls IH]; [easy|]. simpl. intros start height T J. unpack.
    unfold rise at 1. destruct Hl as [->|Hl].
    - rewrite clamp_inside, (rise_below c ls (to l)); auto; [lra|apply Hx].
    - erewrite <- IH by eassumption. eapply tiles_bounds in Hl; eauto. destruct Hx.
      rewrite clamp_above, Q2R_evaluate; lra.
  Qed.

  Lemma cdf_below x : x <= 0 -> cdf g c x = 0.
  Proof. intros. apply (rise_below _ _ _ _ curve_tiles). now rewrite Q2R_zero. Qed.

  Lemma cdf_above x : 1 <= x -> cdf g c x = Q2R (total g c).
  Proof.
    intros. unfold total. rewrite Q2R_qsum. apply sum_ext. intros l Hl. apply (tiles_bounds _ _ curve_tiles) in Hl.
    unfold rise. rewrite Q2R_minus, !Q2R_evaluate, clamp_above; lra.
  Qed.

  Lemma cdf_monotone x y : x <= y -> cdf g c x <= cdf g c y.
  Proof.
    intros H. apply sum_le. intros l Hl. pose proof (proj2 (tiles_bounds _ _ curve_tiles) l Hl).
    assert (Q2R (from l) <= clamp l x <= clamp l y /\ clamp l y <= Q2R (to l)) as [[] ?].
    { unfold clamp, Rmin. destruct (Rle_dec x _), (Rle_dec y _); cases; lra. }
    destruct (mean_value (evaluate (piece c l)) (pdf c l) (clamp l x) (clamp l y)) as (t & Ht & E).
    { intros. apply evaluate_derive. }
    rewrite Rmin_left, Rmax_right in Ht by assumption. enough (0 <= pdf c l t) by (unfold rise; nra).
    unfold is_curve in good. apply andb_prop in good as [_ N]. eapply nonneg_spec; [apply (all_spec _ _ N l Hl)|lra].
  Qed.

  Lemma cdf_range x : 0 <= cdf g c x <= Q2R (total g c).
  Proof.
    rewrite <- (cdf_below (Rmin x 0)), <- (cdf_above (Rmax x 1)) by (cases; lra).
    split; apply cdf_monotone; cases; lra.
  Qed.

  Lemma cdf_linear x : starts_linear g c = true -> 0 <= x <= Q2R (alpha g) -> x <= 1 -> cdf g c x = Q2R (slope c) * x.
  Proof.
    intros L [[H| <-] ?] ?; [|rewrite cdf_below; lra].
    destruct (tiles_down _ _ x curve_tiles) as (l & Hl & Hx); [rewrite Q2R_zero; lra|].
    rewrite (cdf_piece l) by (auto; red; lra). apply (all_spec _ _ L), orb_prop in Hl as [A|S]; [unpack; lra|].
    rewrite (same_spec _ _ _ S). simpl. rewrite Q2R_zero. ring.
  Qed.
End Curve.
