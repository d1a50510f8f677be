(** A long fraction, as a config's data writes it. Coq reads and stores two machine integers far faster than a [Q]. *)

From Coq Require Import Sint63.
From CutDensity Require Export Regions.

Definition over (numerator denominator : int) : Q := Qmake (Sint63.to_Z numerator) (Z.to_pos (Sint63.to_Z denominator)).
Arguments over (_ _)%sint63.
