(** The theorem, for a ratio. This is the only file that a referee has to read. *)

From Coq Require Import Reals List.
Open Scope R_scope.

Definition sum {A : Type} (f : A -> R) (items : list A) : R := fold_right (fun a total => f a + total) 0 items.

(** Vertices are numbers. Parallel edges and loops are allowed. *)
Record edge := { tail : nat; head : nat; weight : R }.

(** The coordinates 0, ..., k-1 of [u] are nonnegative and sum to 1. [seq 0 k] is the list of those numbers. *)
Definition in_simplex (k : nat) (u : nat -> R) : Prop :=
  (forall i, (i < k)%nat -> 0 <= u i) /\ sum u (seq 0 k) = 1.

(** The relaxation of Calinescu, Karloff and Rabani puts each of the n vertices v at a point [x v] of the simplex, and
    terminal i at corner i. *)
Definition feasible (n k : nat) (terminal : nat -> nat) (x : nat -> nat -> R) : Prop :=
  (forall v, (v < n)%nat -> in_simplex k (x v)) /\ (forall i, (i < k)%nat -> x (terminal i) i = 1).

Definition distance (k : nat) (u v : nat -> R) : R := sum (fun i => Rabs (u i - v i)) (seq 0 k) / 2.

Definition value (k : nat) (edges : list edge) (x : nat -> nat -> R) : R :=
  sum (fun e => weight e * distance k (x (tail e)) (x (head e))) edges.

(** A multiway cut sends each vertex to the side of one terminal, and each terminal to its own side. *)
Definition multiway_cut (n k : nat) (terminal : nat -> nat) (side : nat -> nat) : Prop :=
  (forall v, (v < n)%nat -> (side v < k)%nat) /\ (forall i, (i < k)%nat -> side (terminal i) = i).

Definition cut_weight (edges : list edge) (side : nat -> nat) : R :=
  sum (fun e => if Nat.eqb (side (tail e)) (side (head e)) then 0 else weight e) edges.

Definition rounds_within (ratio : R) : Prop :=
  forall (n k : nat) (edges : list edge) (terminal : nat -> nat) (x : nat -> nat -> R),
    (forall e, In e edges -> (tail e < n)%nat /\ (head e < n)%nat /\ 0 <= weight e) ->
    (forall i, (i < k)%nat -> (terminal i < n)%nat) ->
    feasible n k terminal x ->
    exists side, multiway_cut n k terminal side /\ cut_weight edges side <= ratio * value k edges x.

(** The same for graphs with exactly k terminals. *)
Definition rounds_for_terminals (k : nat) (ratio : R) : Prop :=
  forall (n : nat) (edges : list edge) (terminal : nat -> nat) (x : nat -> nat -> R),
    (forall e, In e edges -> (tail e < n)%nat /\ (head e < n)%nat /\ 0 <= weight e) ->
    (forall i, (i < k)%nat -> (terminal i < n)%nat) ->
    feasible n k terminal x ->
    exists side, multiway_cut n k terminal side /\ cut_weight edges side <= ratio * value k edges x.
