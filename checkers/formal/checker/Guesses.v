(** Choices in plain floating point. Nothing is proved about them, as the checker is right whatever they are. *)

From Coq Require Import Floats.
From CutDensity Require Import Densities.
Local Open Scope float_scope.

Definition larger (a b : float) : float := if a <? b then b else a.
Definition smaller (a b : float) : float := if a <? b then a else b.

Definition looks_lower (a b : range) : bool := middle a <? middle b.

(** Where gradient * e + curvature * e^2 is largest on [0, 1]. *)
Definition summit (gradient curvature : range) : float :=
  let q := middle curvature in if q <? 0 then smaller 1 (middle gradient / (-2 * q)) else 0.

(** A coordinate's range, and the density's slope along it. *)
Record trend := { least : float; most : float; gradient : float }.

Fixpoint trends (vs : list variable) (slopes : list range) : list trend :=
  match vs with
  | [] => []
  | v :: rest => let m := middle (mid v) in let r := middle (radius v) in
                 Build_trend (m - r) (m + r) (if 0x1p-46 <? r then middle (hd Zero slopes) / r else 0) :: trends rest
                     (tl slopes)
  end.

(** A coordinate that wants to fall holds down the next, if that wants to rise. For the price of the rest, this gives
    the multipliers of the order, what the first coordinate still wants, and the top of the linear part. *)
Fixpoint pushes (price : float) (ts : list trend) (pushed : float) : list float * float * float :=
  match ts with
  | [] => ([], 0, price)
  | t :: rest =>
      let g := gradient t - price in
      let touches := match rest with next :: _ => least t + 0x1p-43 <? most next | [] => false end in
      let offered := if touches then larger 0 (pushed - g) else 0 in
      let '(later, wanted, top) := pushes price rest offered in
      let push := smaller offered wanted in
      let gain := match rest with next :: _ => push * (most next - least t) | [] => 0 end in
      (push :: later, larger 0 (if touches then g + wanted else g), top + larger (g * least t) (g * most t) - gain)
  end.

Fixpoint best_price (steps : nat) (ts : list trend) (low high : float) : float :=
  match steps with
  | O => low
  | S less => let m := (low + high) / 2 in let step := (high - low) / 64 in
              if snd (pushes (m + step) ts 0) <? snd (pushes (m - step) ts 0)
              then best_price less ts (m - step) high else best_price less ts low (m + step)
  end.

(** The multiplier of the rest, and those of the order. *)
Definition multipliers (vs : list variable) (p : model) : list float :=
  let ts := trends vs (linear_part p) in
  let price := if 1 <? fold_right (fun t total => most t + total) 0 ts
               then best_price 24 ts 0 (fold_right (fun t => larger (gradient t)) 0 ts) else 0 in
  price :: fst (fst (pushes price ts 0)).

Fixpoint heaviest (weights : list float) : nat * float :=
  match weights with
  | [] => (O, -1)
  | w :: rest => let '(n, best) := heaviest rest in if w <? best then (S n, best) else (O, w)
  end.

(** Which coordinate to halve. Good densities are steeper at high coordinates. *)
Definition side_to_halve (vs : list variable) : nat :=
  fst (heaviest (map (fun v => middle (radius v) * (middle (mid v) + 0x1p-5)) vs)).
