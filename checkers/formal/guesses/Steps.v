(** The choices of branch and bound, in plain floating point. The checker is right whatever they are. *)

From CutDensity Require Import Quadratics Rules.
From Coq Require Import Floats.
Local Open Scope float_scope.

Definition total {A} (f : A -> float) (l : list A) : float := fold_right (fun a sum => f a + sum) 0 l.

(** Where gradient * e + curvature * e^2 is largest on [0, 1], for a negative curvature. *)
Definition summit (gradient curvature : range) : float := lesser 1 (middle gradient / (-2 * middle curvature)).

(** Of a coordinate, which is a line in one variable. *)
Definition radius_of (u : quadratic) : float := total middle (linear_part u).

(** A coordinate's range, and the density's slope along it. *)
Record trend := { lowest : float; highest : float; gradient : float }.

Fixpoint trends (us : list quadratic) (slopes : list range) : list trend :=
  match us with
  | [] => []
  | u :: rest =>
      let '(m, r) := (middle (constant_part u), radius_of u) in
      Build_trend (m - r) (m + r) (if 0x1p-46 <? r then middle (hd Zero slopes) / r else 0) :: trends rest (tl slopes)
  end.

(** A coordinate that wants to fall holds down the next, if that wants to rise. For the price of the rest, this gives
    the multipliers of the order, what the first coordinate still wants, and the top of the linear part. *)
Fixpoint pushes (price : float) (ts : list trend) (pushed : float) : list float * float * float :=
  match ts with
  | [] => ([], 0, price)
  | t :: rest =>
      let g := gradient t - price in
      let touches := match rest with next :: _ => lowest t + 0x1p-43 <? highest next | [] => false end in
      let offered := if touches then greater 0 (pushed - g) else 0 in
      let '(later, wanted, top) := pushes price rest offered in
      let push := lesser offered wanted in
      let gain := match rest with next :: _ => push * (highest next - lowest t) | [] => 0 end in
      (push :: later, greater 0 (if touches then g + wanted else g),
        top + greater (g * lowest t) (g * highest t) - gain)
  end.

Fixpoint best_price (steps : nat) (ts : list trend) (low high : float) : float :=
  match steps with
  | O => low
  | S less =>
      let '(m, step) := ((low + high) / 2, (high - low) / 64) in
      if snd (pushes (m + step) ts 0) <? snd (pushes (m - step) ts 0)
      then best_price less ts (m - step) high else best_price less ts low (m + step)
  end.

(** The multipliers of the rest, of its opposite, and of the order. *)
Definition multipliers (is_full : bool) (us : list quadratic) (p : quadratic) : list float :=
  let ts := trends us (linear_part p) in
  let over pick := fold_right (fun t => pick (gradient t)) 0 ts in
  let price := if is_full then best_price 22 ts (over lesser) (over greater)
               else if 1 <? total highest ts then best_price 22 ts 0 (over greater) else 0 in
  greater price 0 :: greater (- price) 0 :: fst (fst (pushes price ts 0)).

(** For each variable, the sum of f over the terms of degree 2 that pair it with another. f sees both radii. *)
Fixpoint by_variable (f : range -> float -> float -> float) (radii : list float) (rows : list (list range)) :
  list float :=
  match radii with
  | [] => []
  | r :: others =>
      let row := map (fun p => f (fst p) r (snd p)) (combine (tl (hd [] rows)) others) in
      total (fun x => x) row :: zip PrimFloat.add row (by_variable f others (tl rows))
  end.

(** The slopes of the multiple of the rest that cancels most of the products of two variables, by least squares. *)
Definition levelling (us : list quadratic) (p : quadratic) : list float :=
  let radii := map radius_of us in
  let sums := by_variable (fun c r s => middle c / (r * s + 0x1p-90)) radii (square_part p) in
  let n := float_of (length us) in
  let common := total (fun x => x) sums / (2 * (n - 1)) in
  map (fun '(sum, r) => r * if 2 <? n then (sum - common) / (n - 2) else sum / 2) (combine sums radii).

(** How much to cut off the low end of a variable, if its slope times its distance from the other end is at most the
    excess. Less than a little is not worth a zoom. *)
Definition cut_for (excess slope : range) (so_far : range) : option float :=
  let cut := 0x0.ffcp0 * (2 - (middle excess + doubt excess) / (PrimFloat.abs (middle slope) - doubt slope)) in
  if greater 0.1875 (middle so_far) <? cut then Some cut else None.

Inductive step := GiveUp | Narrow | Split (variable : nat) (at_value : float) (upper_first : bool).

Fixpoint heaviest (weights : list float) : nat * float :=
  match weights with
  | [] => (O, -1)
  | w :: rest => let '(n, best) := heaviest rest in if w <? best then (S n, best) else (O, w)
  end.

(** A model is given up once its error is larger than all that a smaller box could gain. *)
Definition next_step (plain raised : quadratic) (cuts : list (range * range)) : step :=
  let widths := map (fun '(low, high) => 1 - (middle low + middle high) / 2) cuts in
  let bends := total (total extent) (square_part raised) in
  if negb (doubt (constant_part plain) <? 4 * bends + total extent (linear_part plain) / 4) then GiveUp else
  if fold_right PrimFloat.mul 1 widths <? 0.5 then Narrow else
  let own := zip PrimFloat.add (map (fun row => 2 * extent (hd Zero row)) (square_part raised))
                               (map (fun a => extent a / 32) (linear_part plain)) in
  let weights := zip PrimFloat.add own (by_variable (fun c r s => extent c * r * s) widths (square_part raised)) in
  let n := fst (heaviest (map (fun '(w, width) => w * width) (combine weights widths))) in
  let '(low, high) := nth n cuts (Zero, Zero) in
  Split n ((middle low - middle high) / 2) (0 <? middle (nth n (linear_part raised) Zero)).

(** Terms below this are not worth keeping. *)
Definition negligible (plain : quadratic) : float := greater 0x1p-42 (doubt (constant_part plain) / 2048).
