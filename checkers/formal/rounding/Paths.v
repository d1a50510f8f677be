(** From a bound on short steps to a bound on every edge. *)

From Coq Require Import Classical.
From CutDensity Require Export Realizable Limits.

Definition raise (u : point) (a : nat) (s : R) : point := fun l => u l + s * indicator (Nat.eqb l a).

Definition shift (u : point) (a b : nat) (s : R) : point := raise (raise u a s) b (- s).

(** What coordinate i adds to the chance of label i, on its last s before w. *)
Definition gain (P : table) (w : point) (i : nat) (s : R) : R := P w i - P (raise w i (- s)) i.

(** The cut density is at most the ratio: at every point, in every direction that stays in the simplex. *)
Definition density_within (k : nat) (P : table) (ratio : R) : Prop :=
  forall u a b, in_simplex k u -> (a < k)%nat -> (b < k)%nat -> a <> b -> 0 < u b ->
  rate (fun s => sum (fun i => gain P (raise u a s) i s) [a; b]) ratio.

Definition apart (label : point -> nat) (u v : point) : R := if Nat.eqb (label u) (label v) then 0 else 1.

Lemma sum_two k f g a b : (a < k)%nat -> (b < k)%nat -> a <> b -> (forall l, l <> a -> l <> b -> f l = g l) ->
  sum f (seq 0 k) = sum g (seq 0 k) + (f a - g a) + (f b - g b).
Proof.
  intros A B N E. set (only := fun i l => if Nat.eqb l i then f l - g l else 0).
  rewrite (sum_ext f (fun l => g l + only a l + only b l)), !sum_plus.
  - rewrite (sum_single (only a) k a), (sum_single (only b) k b); auto; unfold only; intros; cases; easy.
  - intros l _. unfold only. cases; try lia; try lra. rewrite E by assumption. ring.
Qed.

Lemma real_induction (S : R -> Prop) stop :
  0 <= stop -> S 0 -> (forall t, 0 <= t < stop -> near (fun s => S t -> S (t + s))) ->
  (forall t, 0 < t <= stop -> near (fun s => S (t - s) -> S t)) -> S stop.
Proof.
  intros L Z Up Down. destruct (completeness (fun t => 0 <= t <= stop /\ S t)) as (m & Upper & Least).
  { exists stop. now intros t []. } { exists 0. split; auto. lra. }
  assert (0 <= m) by (apply Upper; split; auto; lra). assert (m <= stop) by (apply Least; now intros t []).
  assert (M : S m).
  { destruct (Req_dec m 0) as [->|]; auto. destruct (Down m) as (d & ? & D); [lra|]. apply NNPP. intros N.
    enough (m <= m - d) by lra. apply Least. intros t Ht. destruct (Upper t Ht) as [| ->]; [|tauto].
    apply Rnot_lt_le. intros ?. apply N, (D (m - t)); [lra|]. now replace (m - (m - t)) with t by ring. }
  destruct (Req_dec m stop) as [<-|]; auto. destruct (Up m) as (d & ? & D); [lra|].
  assert (0 < Rmin (d / 2) (stop - m) < d /\ Rmin (d / 2) (stop - m) <= stop - m) by (cases; lra).
  enough (m + Rmin (d / 2) (stop - m) <= m) by lra. apply Upper. split; [lra|now apply D].
Qed.

Section Table.
  Variables (k : nat) (P : table).

  (** Some form is at least 1 for each monotone labelling that separates u from v, never negative, and at most c for P.
      *)
  Definition linked (u v : point) (c : R) : Prop :=
    exists form, (forall label, monotone label -> apart label u v <= score k (table_of label) form) /\
      score k P form <= c.

  Lemma linked_same u v c : (forall l, u l = v l) -> 0 <= c -> linked u v c.
  Proof.
    intros <-%functional_extensionality ?. exists []. split; auto. intros. unfold apart. rewrite Nat.eqb_refl. simpl.
    lra.
  Qed.

  Lemma linked_eq u v c u' v' c' :
    linked u v c -> (forall l, u l = u' l) -> (forall l, v l = v' l) -> c <= c' -> linked u' v' c'.
  Proof.
    intros (form & ? & ?) <-%functional_extensionality <-%functional_extensionality ?. exists form. split; auto. lra.
  Qed.

  Lemma linked_back {u v c} : linked u v c -> linked v u c.
  Proof. intros (form & H & ?). exists form. split; auto. intros. unfold apart. rewrite Nat.eqb_sym. now apply H. Qed.

  Lemma linked_through {u v w c d} : linked u v c -> linked v w d -> linked u w (c + d).
  Proof.
    intros (f & F & ?) (g & G & ?). exists (f ++ g). unfold score in *. split; [|rewrite sum_app; lra].
    intros label M. rewrite sum_app. eapply Rle_trans; [|apply Rplus_le_compat; [apply F|apply G]; assumption].
    unfold apart. cases; try lra. congruence.
  Qed.

  Lemma linked_gain w i s : (i < k)%nat -> 0 <= s -> linked w (raise w i (- s)) (gain P w i s).
  Proof.
    intros Hi%Nat.ltb_lt Hs. exists [Build_term 1 w i; Build_term (-1) (raise w i (- s)) i]. unfold gain. simpl.
    rewrite Hi.
    split; [|lra]. intros label M. unfold apart, table_of.
    destruct (M i (raise w i (- s)) w);
      [split; intros; unfold raise; cases; try easy; lra| |]; cases; try lra; congruence.
  Qed.

  Lemma shift_in_simplex u a b s :
    in_simplex k u -> (a < k)%nat -> (b < k)%nat -> a <> b -> 0 <= s <= u b -> in_simplex k (shift u a b s).
  Proof.
    intros [U S] A B N Hs. split; [intros i ?%U|rewrite (sum_two k _ u a b); auto; intros];
      unfold shift, raise; cases; subst; try easy; lra.
  Qed.

  Variable ratio : R.
  Hypothesis within : density_within k P ratio.
  Variable e : R.
  Hypothesis slack : 0 < e.

  Lemma linked_near u a b : in_simplex k u -> (a < k)%nat -> (b < k)%nat -> a <> b -> 0 < u b ->
    near (fun s => linked u (shift u a b s) ((ratio + e) * s)).
  Proof.
    intros U A B N Hb. apply (near_weaken (within u a b U A B N Hb e slack)). simpl. intros s Hs%Rlt_le L.
    apply (linked_eq _ _ _ _ _ _ (linked_through (linked_back (linked_gain (raise u a s) a s A Hs))
                                                 (linked_gain _ b s B Hs))); auto; intros; [unfold raise|]; lra.
  Qed.

  Lemma linked_segment u a b d : in_simplex k u -> (a < k)%nat -> (b < k)%nat -> a <> b -> 0 <= d <= u b ->
    linked u (shift u a b d) ((ratio + e) * d).
  Proof.
    intros U A B N Hd. pose proof (proj1 U a A).
    apply (real_induction (fun t => linked u (shift u a b t) ((ratio + e) * t))); [lra|..].
    - apply linked_same; intros; unfold shift, raise; lra.
    - intros t Ht. eapply near_weaken; [apply (linked_near (shift u a b t) a b); auto|].
      + apply shift_in_simplex; auto. lra.
      + unfold shift, raise. cases; try congruence. lra.
      + intros s _ L L'. apply (linked_eq _ _ _ _ _ _ (linked_through L' L)); intros; unfold shift, raise; lra.
    - intros t Ht. eapply near_weaken; [apply (linked_near (shift u a b t) b a); auto|].
      + apply shift_in_simplex; auto. lra.
      + unfold shift, raise. cases; try congruence. lra.
      + intros s _ L L'. cbv beta in L. replace (shift (shift u a b t) b a s) with (shift u a b (t - s)) in L.
        * apply (linked_eq _ _ _ _ _ _ (linked_through L' (linked_back L))); auto. lra.
        * extensionality l. unfold shift, raise. ring.
  Qed.

  Lemma some_lower u v b : in_simplex k u -> in_simplex k v -> (b < k)%nat -> v b < u b ->
    exists a, (a < k)%nat /\ u a < v a.
  Proof.
    intros [_ U] [_ V] B L. apply NNPP. intros N. rewrite (sum_others u k b B) in U. rewrite (sum_others v k b B) in V.
    enough (sum v (others k b) <= sum u (others k b)) by lra. apply sum_le. intros a [? _]%in_others.
    apply Rnot_lt_le. eauto.
  Qed.

  (** Each segment makes one more coordinate agree. *)
  Lemma linked_edge u v : in_simplex k u -> in_simplex k v -> (forall l, (k <= l)%nat -> u l = v l) ->
    linked u v ((ratio + e) * distance k u v).
  Proof.
    intros U V. set (differs := fun (w : point) l => if Req_EM_T (w l) (v l) then 0 else 1).
    destruct (natural_above (sum (differs u) (seq 0 k))) as [n Hn]. revert u U Hn.
    induction n as [|n IH]; intros u U Hn Beyond.
    { enough (0 <= sum (differs u) (seq 0 k)) by (simpl in Hn; lra).
      apply sum_nonneg. intros. unfold differs. destruct Req_EM_T; lra. }
    destruct (classic (exists b, (b < k)%nat /\ v b < u b)) as [(b & B & Hb)|N].
    2:{ assert (E : forall l, u l = v l).
        { intros l. destruct (le_lt_dec k l) as [|L]; auto.
          destruct (Rtotal_order (u l) (v l)) as [H|[]]; auto; destruct N; eauto.
          apply (some_lower v u l V U L H). }
        apply linked_same; auto. unfold distance. rewrite sum_zero; [lra|]. intros. now rewrite E, Rminus_eq_0, Rabs_R0.
        }
    destruct (some_lower u v b U V B Hb) as (a & A & Ha). assert (N : a <> b) by (intros ->; lra).
    pose proof (proj1 V b B). set (d := Rmin (v a - u a) (u b - v b)).
    assert (D : 0 < d /\ d <= v a - u a /\ d <= u b - v b /\
      (d = v a - u a \/ d = u b - v b)) by (unfold d; cases; lra).
    assert (S : shift u a b d a = u a + d /\ shift u a b d b = u b - d /\
                forall l, l <> a -> l <> b -> shift u a b d l = u l) by
      (repeat split; intros; unfold shift, raise; cases; try congruence; lra).
    destruct S as (Sa & Sb & Same).
    eapply linked_eq; [eapply linked_through; [apply (linked_segment u a b d)|apply IH]|..]; auto; try lra.
    - apply shift_in_simplex; auto. lra.
    - rewrite S_INR in Hn. rewrite (sum_two k _ (differs u) a b); auto; [|intros; unfold differs; now rewrite Same].
      set (total := sum _ _) in *. unfold differs. rewrite Sa, Sb. repeat destruct Req_EM_T; lra.
    - intros. rewrite Same; auto; lia.
    - unfold distance. rewrite (sum_two k _ (fun i => Rabs (u i - v i)) a b); auto; [|intros; now rewrite Same].
      rewrite Sa, Sb, (Rabs_left1 (u a + d - _)), (Rabs_left1 (u a - _)), (Rabs_pos_eq (u b - d - _)),
        (Rabs_pos_eq (u b - _)); lra.
  Qed.
End Table.
