(** Adds a product of series, each in a variable of its own, to a model. Most of a check's time is spent here.

    The product is multiplied out only as far as its terms are above a given size. A part that is left is replaced by a
    ball that holds all its values. *)

From Coq Require Import Floats.
From CutDensity Require Export Series Models.
Open Scope R_scope.

(** A series c + t higher, with its hull. *)
Inductive factor := Constant (c : range) | Horner (whole c : range) (higher : factor).

Definition whole_factor (f : factor) : range := match f with Constant c => c | Horner whole _ _ => whole end.

Fixpoint factor_of (s : series) : factor :=
  match s with
  | [] => Constant Zero
  | [c] => Constant c
  | c :: higher => let f := factor_of higher in Horner (add c (shaken (whole_factor f))) c f
  end.

(** A product, with its hull. The first factor is in the first variable. *)
Inductive chain := Done | Link (whole : range) (f : factor) (later : chain).

Definition whole_chain (p : chain) : range := match p with Done => unity | Link whole _ _ => whole end.

Definition link (f : factor) (p : chain) : chain :=
  match p with Done => Link (whole_factor f) f p | Link whole _ _ => Link (mul (whole_factor f) whole) f p end.

(** Adds s times the product. *)
Fixpoint expand (least : float) (s : range) (p : chain) (total : model) : model :=
  match p with
  | Done => with_constant s total
  | Link whole f later =>
      if (PrimFloat.abs (middle s) * doubt whole <? least)%float then with_constant (mul s whole) total else
      let beside := mul s (whole_chain later) in
      (fix powers (f : factor) (total : model) : model :=
         let '(c, l, o) := match total with Nothing => (Zero, Nothing, Nothing) | Node c l o => (c, l, o) end in
         match f with
         | Constant a => Node c (expand least (mul s a) later l) o
         | Horner _ a higher =>
             let l := expand least (mul s a) later l in
             if (extent beside * extent (whole_factor higher) <? least)%float
             then Node (add c (shaken (mul beside (whole_factor higher)))) l o
             else Node c l (powers higher o)
         end) f total
  end.

Fixpoint factor_is (t : R) (f : factor) (y : R) : Prop :=
  match f with
  | Constant c => has c y
  | Horner whole a higher => has whole y /\ exists c z, has a c /\ factor_is t higher z /\ y = c + t * z
  end.

Fixpoint chain_is (t : cube_point) (n : nat) (p : chain) (y : R) : Prop :=
  match p with
  | Done => y = 1
  | Link whole f later => has whole y /\ exists x z, factor_is (t n) f x /\ chain_is t (S n) later z /\ y = x * z
  end.

Lemma has_whole_factor t f y : factor_is t f y -> has (whole_factor f) y.
Proof. now destruct f; simpl. Qed.

Lemma has_whole_chain t n p y : chain_is t n p y -> has (whole_chain p) y.
Proof. destruct p; simpl; [intros ->; enclose|easy]. Qed.

Lemma factor_of_is t s : -1 <= t <= 1 -> forall y, sums t s y -> factor_is t (factor_of s) y.
Proof.
  intros T. induction s as [|a s IH]; [intros y ->; apply has_zero|]. intros y (c & z & C & Z & ->). cbn [factor_of].
  destruct s; [simpl in *; subst; now rewrite Rmult_0_r, Rplus_0_r|]. apply IH in Z.
  split; [apply has_folded; eauto using has_whole_factor|now exists c, z].
Qed.

Lemma link_is (t : cube_point) n f p x z : factor_is (t n) f x -> chain_is t (S n) p z ->
  chain_is t n (link f p) (x * z).
Proof.
  intros F P. pose proof (has_whole_factor _ _ _ F). destruct p; (split; [|now exists x, z]).
  - now rewrite P, Rmult_1_r.
  - apply has_mul; [assumption|apply P].
Qed.

Lemma holds_expand t least p : forall n s total z y sum,
  has s z -> chain_is t n p y -> holds t n total sum -> holds t n (expand least s p total) (sum + z * y).
Proof.
  induction p as [|whole f later IH]; intros n s total z y sum S P T; cbn [expand].
  { rewrite P, Rmult_1_r. now apply holds_constant. }
  destruct P as (W & x & w & F & L & ->). destruct (_ <? _)%float; [apply holds_constant; enclose|]. clear W. cbv zeta.
  pose proof (has_whole_chain _ _ _ _ L). revert x F total sum T.
  induction f as [a|? a higher Powers]; intros x F total sum T.
  all: set (parts := match total with Nothing => _ | _ => _ end).
  all: assert (Parts : let '(c, l, o) := parts in holds t n (Node c l o) sum)
    by (destruct total; [rewrite T; apply (holds_node _ _ _ _ _ 0 0 0); easy || ring|apply T]).
  all: destruct parts as [[c l] o], Parts as (xc & xl & xo & C & Later & Own & ->).
  - eapply holds_node; [eassumption|apply IH; [apply has_mul|..]; eassumption|eassumption|ring].
  - destruct F as (_ & x0 & x1 & X0 & X1 & ->). pose proof (IH _ _ _ _ _ _ (has_mul _ _ _ _ S X0) L Later).
    destruct (_ <? _)%float.
    + apply has_whole_factor in X1 as ?.
      eapply holds_node; [apply has_add, (has_moved t n); enclose|eassumption..|ring].
    + eapply holds_node; [eassumption..|apply Powers; eassumption|ring].
Qed.
