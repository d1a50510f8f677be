(** Models of exp (- x) and of the moments, at an argument that is itself a model. *)

From CutDensity Require Export Moments Models.
Open Scope R_scope.

Definition entry_in (table : list range) (j : nat) : range := nth j table anything.

Definition tabulates (table : list range) (f : nat -> R) (start : nat) : Prop :=
  forall j, has (entry_in table j) (f (j + start)%nat).

Lemma tabulates_nil f start : tabulates [] f start.
Proof. intros []; apply has_anything. Qed.

Lemma tabulates_cons a table f start : has a (f start) -> tabulates table f (S start) -> tabulates (a :: table) f start.
Proof. intros A T [|j]; auto. rewrite Nat.add_succ_comm. apply T. Qed.

(** In these three, n holds j + 1, and e holds exp (- a). The first is stable for a small a, the second for a large
    one. *)
Fixpoint downward (steps : nat) (a e n : range) : list range :=
  match steps with
  | O => [hull Zero (add unity e)]
  | S less => let later := downward less a e (add n unity) in
    mul (add (mul a (entry_in later 0)) e) (reciprocal n) :: later
  end.

Fixpoint upward (steps : nat) (inverse e n current : range) : list range :=
  match steps with
  | O => []
  | S less => current :: upward less inverse e (add n unity) (mul (sub (mul n current) e) inverse)
  end.

Fixpoint endless (steps : nat) (inverse n current : range) : list range :=
  match steps with O => [] | S less => current :: endless less inverse (add n unity) (mul (mul n current) inverse) end.

Definition moment_table (count : nat) (a e : range) : list range :=
  if is_positive (sub a unity)
  then let inverse := reciprocal a in upward count inverse e unity (mul (sub unity e) inverse)
  else downward (count + 10) a e unity.

Definition endless_table (a : range) : list range := let inverse := reciprocal a in endless 5 inverse unity inverse.

Lemma has_next n j : has n (INR (S j)) -> has (add n unity) (INR (S (S j))).
Proof. intros. rewrite (S_INR (S j)). enclose. Qed.

Lemma moment_table_spec count a e x : has a x -> has e (exp (- x)) -> tabulates (moment_table count a e) (fun j =>
  moment j x) 0.
Proof.
  intros A E. unfold moment_table. assert (N : has unity (INR 1)) by apply has_unit. destruct is_positive eqn:P.
  - assert (0 < x - 1) by (apply (positive_spec _ _ P); enclose). cbv zeta.
    assert (C : has (mul (sub unity e) (reciprocal a)) (moment 0 x)).
    { apply has_eq with ((1 - exp (- x)) * / x); [enclose|]. rewrite <- moment_first. field. lra. }
    revert C N. generalize (mul (sub unity e) (reciprocal a)). generalize unity, O.
    induction count as [|count IH]; intros n j c C N; [apply tabulates_nil|].
    apply tabulates_cons, IH; auto using has_next.
    apply has_eq with ((INR (S j) * moment j x - exp (- x)) * / x); [enclose|]. rewrite moment_next. field. lra.
  - generalize (count + 10)%nat. intros steps. revert N. generalize unity, O.
    induction steps as [|steps IH]; intros n j N; apply tabulates_cons;
      auto using tabulates_nil, has_next.
    + eapply has_hull; [..|apply moment_range]; enclose.
    + pose proof (IH _ _ (has_next _ _ N) O) as L. cbn [Nat.add] in L.
      apply has_eq with ((x * moment (S j) x + exp (- x)) * / INR (S j)); [enclose|]. rewrite <- moment_next. field.
      now apply not_0_INR.
Qed.

Lemma endless_table_spec a x : has a x -> tabulates (endless_table a) (fun j => endless_moment j x) 0.
Proof.
  intros A%has_reciprocal. unfold endless_table. cbv zeta.
  enough (H : forall steps n c j, has n (INR (S j)) -> has c (endless_moment j x) ->
              tabulates (endless steps (reciprocal a) n c) (fun j =>
                endless_moment j x) j) by (apply H; auto; apply has_unit).
  induction steps as [|steps IH]; intros n c j N C; [apply tabulates_nil|].
  apply tabulates_cons, IH; auto using has_next.
  cbn [endless_moment]. enclose.
Qed.

Lemma decay_table_spec e x : has e (exp (- x)) -> tabulates [e; e; e; e] (fun _ => exp (- x)) 0.
Proof. auto 6 using tabulates_cons, tabulates_nil. Qed.

(** What all functions of one model share. *)
Record expansion := { centre : range; lowest : range; offset : model; offset_squared : model; offset_cubed : range }.

Definition expand (p : model) : expansion :=
  let c := of_float (middle (constant_part p)) in
  let d := minus_model p (fixed c) in
  let b := magnitude d in
  Build_expansion c (sub c b) d (times_model d d) (mul (mul b b) b).

Definition taylor (x : expansion) (at_centre at_lowest : list range) (j : nat) : model :=
  plus_model
    (plus_model (fixed (add (entry_in at_centre j) (spread (mul (mul (size (entry_in at_lowest (3 + j))) (size sixth))
        (offset_cubed x)))))
                (scaled (negate (entry_in at_centre (1 + j))) (offset x)))
    (scaled (mul (entry_in at_centre (2 + j)) half) (offset_squared x)).

Lemma expand_spec t p y : holds t p y -> exists c low, has (centre (expand p)) c /\ has (lowest (expand p)) low /\
  forall f at_centre at_lowest j, alternating f low -> tabulates at_centre (fun j => f j c) 0 ->
    tabulates at_lowest (fun j => f j low) 0 -> holds t (taylor (expand p) at_centre at_lowest j) (f j y).
Proof.
  intros P. destruct (has_float (middle (constant_part p))) as [c C]. unfold expand, taylor.
  cbn [centre lowest offset offset_squared offset_cubed].
  set (d := minus_model _ _). assert (D : holds t d (y - c)) by (unfold d; enclose).
  pose proof (holds_magnitude _ _ _ D) as M. pose proof M as (b & B & L%Rabs_le_between). exists c, (c - b).
  repeat split; [enclose..|]. intros f tc tl j A Tc Tl.
  assert (Hc : forall i, has (entry_in tc i) (f i c)) by (intros i; rewrite <- (Nat.add_0_r i) at 2; apply Tc).
  assert (Hl : forall i, has (entry_in tl i) (f i (c - b))) by (intros i; rewrite <- (Nat.add_0_r i) at 2; apply Tl).
  pose proof (alternating_taylor f (c - b) j c y A ltac:(lra) ltac:(lra)) as T. set (error := f j y - _) in T.
  apply holds_eq with (f j c + error + - f (1 + j)%nat c * (y - c) + f (2 + j)%nat c * / 2 * ((y - c) * (y - c)));
    [|unfold error; ring].
  apply holds_plus; [apply holds_plus|]; [|enclose..]. apply holds_fixed, has_add, has_spread; auto.
  eapply covers_less; [|apply T]. enclose.
Qed.

(** exp (- p), and the moments of p below [count]. *)
Definition moment_models (count : nat) (p : model) : model * (nat -> model) :=
  let x := expand p in
  let e := decay (centre x) in
  let e' := decay (lowest x) in
  let table := moment_table (3 + count) (centre x) e in
  let table' := moment_table (3 + count) (lowest x) e' in
  (taylor x [e; e; e; e] [e'; e'; e'; e'] 0, fun j => taylor x table table' j).

Definition decay_model (p : model) : model :=
  let x := expand p in
  let e := decay (centre x) in
  let e' := decay (lowest x) in taylor x [e; e; e; e] [e'; e'; e'; e'] 0.

Definition endless_models (p : model) : nat -> model :=
  let x := expand p in
  if is_positive (lowest x)
  then let table := endless_table (centre x) in let table' :=
    endless_table (lowest x) in fun j => taylor x table table' j
  else fun _ => fixed anything.

Lemma holds_decay t count p y : holds t p y -> holds t (fst (moment_models count p)) (exp (- y)).
Proof.
  intros (c & low & ? & ? & T)%expand_spec. apply (T (fun _ x => exp (- x))); [apply exp_alternating|..];
    apply decay_table_spec; enclose.
Qed.

Lemma holds_decay_alone t p y : holds t p y -> holds t (decay_model p) (exp (- y)).
Proof. exact (holds_decay t 0 p y). Qed.

Lemma holds_moment t count p y j : holds t p y -> holds t (snd (moment_models count p) j) (moment j y).
Proof.
  intros (c & low & ? & ? & T)%expand_spec.
  apply (T moment); [apply moment_alternating|..]; apply moment_table_spec; enclose.
Qed.

Lemma holds_endless t p y j : holds t p y -> holds t (endless_models p j) (endless_moment j y).
Proof.
  intros (c & low & ? & L & T)%expand_spec. unfold endless_models. cbv zeta. destruct is_positive eqn:P; [|enclose].
  apply (T endless_moment); [apply endless_alternating, (positive_spec _ _ P L)|..]; now apply endless_table_spec.
Qed.

#[export] Hint Resolve holds_decay holds_decay_alone holds_moment holds_endless : enclose.
#[global] Opaque decay_model moment_models endless_models.
