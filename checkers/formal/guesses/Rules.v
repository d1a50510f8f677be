(** Quadrature rules, in plain floating point. Nothing is proved about them: Quadrature.v bounds the error of any
    rule. *)

From CutDensity Require Import Quadrature.
From Coq Require Import Floats.
Local Open Scope float_scope.

Definition greater (a b : float) : float := if a <? b then b else a.
Definition lesser (a b : float) : float := if a <? b then a else b.
Definition float_of (n : nat) : float := Nat.iter n (fun x => x + 1) 0.

(** Gauss's rule for orthonormal polynomials with b_(j+1) p_(j+1) = (x - a_j) p_j - b_j p_(j-1), given as the pairs
    (a_j, b_(j+1)). At x, this gives the number of nodes above x, and the sum of the squares of the p_j. *)
Fixpoint recurrence (pairs : list (float * float)) (x earlier p : float) : float * float :=
  match pairs with
  | [] => (0, 0)
  | (a, b) :: later =>
      let next := ((x - a) * p - earlier) / b in
      let '(count, squares) := recurrence later x (b * p) next in
      (if xorb (next <? 0) (p <? 0) then count + 1 else count, squares + p * p)
  end.

Definition gauss (pair : float -> float * float) (top : float) (count : nat) : list node :=
  let pairs := map (fun j => pair (float_of j)) (seq 0 count) in
  let halve j '(low, high) := let x := (low + high) / 2 in
                              if j <? fst (recurrence pairs x 0 1) then (x, high) else (low, x) in
  map (fun j => let x := fst (Nat.iter 64 (halve (float_of j)) (0, top)) in
                Build_node x (1 / snd (recurrence pairs x 0 1))) (seq 0 count).

Definition counts : list nat := (seq 1 12 ++ [14; 16; 18; 20; 23; 26; 30; 36; 44; 56])%nat.

Definition legendre : list (list node) :=
  map (gauss (fun j => (0.5, 0.5 / PrimFloat.sqrt (4 - 1 / ((j + 1) * (j + 1))))) 1) counts.
Definition laguerre : list (list node) := map (gauss (fun j => (2 * j + 1, j + 1)) 256) counts.

Definition sixteenth_power (x : float) : float := Nat.iter 4 (fun y => y * y) x.

(** A rule on [0, 1], stretched to [0, length] so that its nodes crowd within [finest] of 0. *)
Definition graded (length finest : float) : list node -> list node :=
  let bend := Nat.iter 4 PrimFloat.sqrt (1 + length / finest) - 1 in
  map (fun n => let x := 1 + bend * time n in
                Build_node (finest * (sixteenth_power x - 1)) (amount n * finest * 16 * bend * sixteenth_power x / x)).

(** A rule of Laguerre's, for integrands that fall at about this rate. *)
Definition decaying (rate : float) : list node -> list node :=
  map (fun n => Build_node (time n / rate) (amount n * middle (exp_range (of_float (time n))) / rate)).

(** The first candidate whose error is within the tolerance, or else the last. *)
Fixpoint first_within {A} (error : A -> float) (tolerance : float) (chosen : A) (candidates : list A) : A :=
  match candidates with
  | [] => chosen
  | a :: later => if error a <? tolerance then a else first_within error tolerance a later
  end.

(** Numbers between low and high, each a step above the last. *)
Fixpoint stops_from (fuel : nat) (step : float -> float) (low high : float) : list float :=
  match fuel with
  | O => []
  | S less => let next := low + step low in if next <? high then next :: stops_from less step next high else []
  end.

(** Pieces so short that the mean value theorem loses little. *)
Definition stops (endless : bool) (low high : float) : list float :=
  stops_from 2000 (fun x => greater (x / 24) (if endless then 0 else lesser 0.375 (high / 8))) low high.

(** For a stage whose mass lies between low and high. The empty rule leaves out a stage that hardly counts. *)
Definition stage_rule (endless : bool) (low high tolerance : float) : list node :=
  let samples := low :: high :: stops_from 60 (fun x => greater (x * 0.75) (if endless then 0 else 1)) low high in
  let error_at rule x := extent (stage_measure x (map size (misses endless rule 2 x))) in
  let error rule := fold_right (fun x => greater (error_at rule (of_float x))) 0 samples in
  let decades := float_of (length (stops_from 40 (fun x => 9 * x) (tolerance * low * low) 1)) in
  let stretch := graded (if endless then (4 + 2.5 * decades) / low else 1) (3 / high) in
  let plain := if endless then map (decaying (PrimFloat.sqrt (low * high))) laguerre else legendre in
  let is_wide := 8 <? high / (if endless then low else 1) in
  let candidates := flat_map (fun '(a, b) => if is_wide then [a; stretch b] else [a]) (combine plain legendre) in
  first_within error tolerance [] ([] :: candidates).

(** A rule, and a base less 1. [steepness] is about the largest sum of the factors' slopes in t. *)
Definition rank_rule (count : nat) (slope steepness tolerance : float) : list node * nat :=
  let base rule := length (stops_from 30 (fun _ => 1) 0 (2 * float_of (length rule) / (steepness + slope))) in
  let error rule :=
    let b := float_of (S (base rule)) in
    extent (rank_measure (of_float (1 / b)) count (map size (misses false rule count (of_float slope)))) *
    Nat.iter (pred count) (fun x => x * (1 + b * steepness / float_of (pred count))) 1 in
  let rule := first_within error tolerance [] (firstn 12 legendre) in (rule, base rule).
