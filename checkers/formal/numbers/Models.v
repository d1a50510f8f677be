(** Taylor models of any degree on the cube [-1, 1]^n, as sparse trees with balls as coefficients. *)

From Coq Require Import Floats.
From CutDensity Require Export Numbers.
Open Scope R_scope.

(** At level n, a node is c + later + t_n own. [later] is at level n + 1, and so has no t_n. [own] is at level n. *)
Inductive model := Nothing | Node (c : range) (later own : model).

Definition with_constant (a : range) (p : model) : model :=
  match p with Nothing => Node a Nothing Nothing | Node c later own => Node (add c a) later own end.

Fixpoint plus_model (p q : model) : model :=
  match p, q with
  | Node c l o, Node c' l' o' => Node (add c c') (plus_model l l') (plus_model o o')
  | Nothing, _ => q
  | _, Nothing => p
  end.

Fixpoint scale_model (a : range) (p : model) : model :=
  match p with Nothing => Nothing | Node c l o => Node (mul a c) (scale_model a l) (scale_model a o) end.

(** It holds every value. *)
Fixpoint span (p : model) : range :=
  match p with Nothing => Zero | Node c l o => add (add c (span l)) (shaken (span o)) end.

(** It gathers the constant at the root, and folds each term below [least] into the ball of a lower one. *)
Fixpoint tidy (least : float) (p : model) : model :=
  match p with
  | Nothing => Nothing
  | Node c l o =>
      let '(c, l) := match tidy least l with
                     | Nothing => (c, Nothing)
                     | Node d Nothing Nothing => (add c d, Nothing)
                     | Node d l' o' => (add c d, Node Zero l' o')
                     end in
      match tidy least o with
      | Node d Nothing Nothing as o =>
          if (extent d <? least)%float then Node (add c (shaken d)) l Nothing else Node c l o
      | o => Node c l o
      end
  end.

(** A variable t becomes centre + radius t, or stays. *)
Definition change := option (range * range).

Fixpoint zoom (changes : list change) (p : model) : model :=
  match p with
  | Nothing => Nothing
  | Node c l o =>
      let l := zoom (tl changes) l in
      let o := zoom changes o in
      match hd None changes with
      | None => Node c l o
      | Some (centre, radius) => plus_model (Node c l (scale_model radius o)) (scale_model centre o)
      end
  end.

Record cube_point := { eps :> nat -> R; eps_range : forall n, -1 <= eps n <= 1 }.

Fixpoint holds (t : cube_point) (n : nat) (p : model) (y : R) : Prop :=
  match p with
  | Nothing => y = 0
  | Node a later own => exists c l o, has a c /\ holds t (S n) later l /\ holds t n own o /\ y = c + l + t n * o
  end.

Section At.
  Variable t : cube_point.

  Lemma holds_eq n p x y : holds t n p x -> x = y -> holds t n p y.
  Proof. congruence. Qed.

  Lemma holds_node n a later own c l o y :
    has a c -> holds t (S n) later l -> holds t n own o -> y = c + l + t n * o -> holds t n (Node a later own) y.
  Proof. now exists c, l, o. Qed.

  Lemma holds_nothing n : holds t n Nothing 0.
  Proof. easy. Qed.

  Hint Resolve holds_nothing : enclose.

  Lemma holds_constant n a p x y : has a x -> holds t n p y -> holds t n (with_constant a p) (y + x).
  Proof.
    destruct p; [intros ? ->|intros ? (? & ? & ? & ? & ? & ? & ->)]; (eapply holds_node; [enclose..|ring]).
  Qed.

  Lemma holds_plus p : forall n q x y, holds t n p x -> holds t n q y -> holds t n (plus_model p q) (x + y).
  Proof.
    induction p as [|c l IHl o IHo]; intros n q x y P Q; [simpl in P; subst; now rewrite Rplus_0_l|].
    destruct q; [simpl in Q; subst; now rewrite Rplus_0_r|].
    destruct P as (? & ? & ? & ? & ? & ? & ->), Q as (? & ? & ? & ? & ? & ? & ->). eapply holds_node; [enclose..|ring].
  Qed.

  Lemma holds_scale a z p : has a z -> forall n x, holds t n p x -> holds t n (scale_model a p) (z * x).
  Proof.
    intros A. induction p; intros n x; [simpl; intros ->; ring|]. intros (? & ? & ? & ? & ? & ? & ->).
    eapply holds_node; [enclose..|ring].
  Qed.

  Lemma has_moved n a x : has a x -> has (shaken a) (t n * x).
  Proof. intros. rewrite Rmult_comm. now apply has_shaken, eps_range. Qed.

  Lemma has_span p : forall n y, holds t n p y -> has (span p) y.
  Proof.
    induction p; intros n y; [intros ->; apply has_zero|]. intros (? & ? & ? & ? & ? & ? & ->).
    apply has_add, has_moved; enclose.
  Qed.

  Lemma holds_tidy least p : forall n y, holds t n p y -> holds t n (tidy least p) y.
  Proof.
    induction p as [|a later IHl own IHo]; auto. intros n y (c & l & o & C & L%IHl & O%IHo & ->). cbn [tidy].
    set (gathered := match tidy least later with Nothing => _ | _ => _ end).
    assert (exists c' l', has (fst gathered) c' /\ holds t (S n) (snd gathered) l' /\ c + l = c' + l')
      as (c' & l' & ? & ? & ->).
    { unfold gathered. destruct (tidy least later) as [|d p q]; [now exists c, l|].
      destruct L as (x & y & z & ? & Y & Z & ->). exists (c + x), (y + t (S n) * z).
      destruct p, q; (split; [apply has_add; assumption|split; [|ring]]); try (eapply holds_node; [enclose..|ring]).
      simpl in *. subst. ring. }
    destruct gathered, (tidy least own) as [|d [] []]; try destruct (_ <? _)%float; try now exists c', l', o.
    destruct O as (x & ? & ? & X & -> & -> & ->).
    eapply holds_node; [apply has_add, (has_moved n), X; eassumption|enclose..|ring].
  Qed.
End At.

(** The point t of the old cube is the point t' of the new one. *)
Definition changed (c : change) (x x' : R) : Prop :=
  match c with None => x = x' | Some (centre, radius) => exists m r, has centre m /\ has radius r /\ x = m + r * x' end.

Lemma holds_zoom (t t' : cube_point) p : forall changes n y,
  (forall j, changed (nth j changes None) (t (j + n)%nat) (t' (j + n)%nat)) -> holds t n p y ->
    holds t' n (zoom changes p) y.
Proof.
  induction p as [|a later IHl own IHo]; auto. intros changes n y H (c & l & o & C & L & O & ->).
  apply (IHo changes) in O; auto. apply (IHl (tl changes)) in L.
  2:{ intros j. rewrite <- Nat.add_succ_comm. specialize (H (S j)). now destruct changes, j. }
  specialize (H 0%nat). replace (nth 0 changes None) with (hd None changes) in H by now destruct changes.
  cbn [zoom Nat.add] in *. cbv zeta. destruct (hd None changes) as [[]|]; [|rewrite H; now exists c, l, o].
  destruct H as (m & z & M & Z & ->). apply holds_eq with (c + l + t' n * (z * o) + m * o); [|ring].
  apply holds_plus; [|now apply holds_scale]. exists c, l, (z * o). auto using holds_scale.
Qed.
