(** Finite sums and products of reals. *)

From Coq Require Export Reals Lra Lia List Bool Permutation FunctionalExtensionality.
From CutDensity Require Export Statement.
Export ListNotations.
Open Scope R_scope.

Definition product {A : Type} (f : A -> R) (items : list A) : R := fold_right (fun a total => f a * total) 1 items.

Definition indicator (b : bool) : R := if b then 1 else 0.

Section Lists.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
  Proof. induction l; simpl; intros H; [|f_equal]; auto. Qed.

  Lemma sum_plus f g l : sum (fun a => f a + g a) l = sum f l + sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus f g l : sum (fun a => f a - g a) l = sum f l - sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale c f l : sum (fun a => c * f a) l = c * sum f l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_const c l : sum (fun _ => c) l = INR (length l) * c.
  Proof. induction l; [simpl|cbn [length]; rewrite S_INR; simpl]; lra. Qed.

  Lemma sum_zero f l : (forall a, In a l -> f a = 0) -> sum f l = 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. ring. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

  Lemma sum_perm f l l' : Permutation l l' -> sum f l = sum f l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_term f l a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sum f l.
  Proof.
    intros H Ha. destruct (in_split _ _ Ha) as (p & q & ->). rewrite sum_app. simpl.
    assert (0 <= sum f p /\ 0 <= sum f q) by (split; apply sum_nonneg; auto with datatypes). lra.
  Qed.

  Lemma sum_lt f g l b : In b l -> (forall a, In a l -> f a <= g a) -> f b < g b -> sum f l < sum g l.
  Proof.
    intros B H L. pose proof (sum_term (fun a => g a - f a) l b) as T. rewrite sum_minus in T.
    lapply T; [intros S%(fun S => S B); lra|].
    intros a ?%H. lra.
  Qed.

  Lemma product_app f l l' : product f (l ++ l') = product f l * product f l'.
  Proof. induction l; simpl; [|rewrite IHl]; ring. Qed.

  Lemma product_ext f g l : (forall a, In a l -> f a = g a) -> product f l = product g l.
  Proof. induction l; simpl; intros H; [|f_equal]; auto. Qed.

  Lemma product_one f l : (forall a, In a l -> f a = 1) -> product f l = 1.
  Proof. induction l; simpl; intros H; auto. rewrite H, IHl; auto. ring. Qed.

  Lemma product_le f g l : (forall a, In a l -> 0 <= f a <= g a) -> 0 <= product f l <= product g l.
  Proof. induction l; simpl; intros H; [lra|]. pose proof (H a (or_introl eq_refl)). lapply IHl; auto. nra. Qed.

  Lemma product_unit f l : (forall a, In a l -> 0 <= f a <= 1) -> 0 <= product f l <= 1.
  Proof. intros H. apply product_le in H. now rewrite (product_one (fun _ => 1)) in H. Qed.

  Lemma product_perm f l l' : Permutation l l' -> product f l = product f l'.
  Proof. induction 1; simpl; try congruence. ring. Qed.

  Lemma product_scale c f l : c ^ length l * product f l = product (fun a => c * f a) l.
  Proof. induction l as [|a l IH]; simpl; rewrite <- ?IH; ring. Qed.

  Lemma product_const c l : product (fun _ => c) l = c ^ length l.
  Proof. induction l; simpl; congruence. Qed.

  Lemma product_mult f g l : product (fun a => f a * g a) l = product f l * product g l.
  Proof. induction l as [|a l IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma product_exp f l : product (fun a => exp (f a)) l = exp (sum f l).
  Proof. induction l; simpl; [now rewrite exp_0|now rewrite exp_plus, IHl]. Qed.
End Lists.

Lemma sum_map {A B} (h : A -> B) f l : sum f (map h l) = sum (fun a => f (h a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma product_map {A B} (h : A -> B) f l : product f (map h l) = product (fun a => f (h a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_swap {A B} (f : A -> B -> R) l l' : sum (fun a => sum (f a) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l as [|a l IH]; simpl; [now rewrite sum_zero|now rewrite sum_plus, IH]. Qed.

Lemma sum_flat_map {A B} (h : A -> list B) f l : sum f (flat_map h l) = sum (fun a => sum f (h a)) l.
Proof. induction l; simpl; rewrite ?sum_app; congruence. Qed.

(** The terminals other than i. *)
Definition others (k i : nat) : list nat := remove Nat.eq_dec i (seq 0 k).

Lemma in_terminals k l : In l (seq 0 k) <-> (l < k)%nat.
Proof. rewrite in_seq. lia. Qed.

Lemma in_others k i l : In l (others k i) <-> (l < k)%nat /\ l <> i.
Proof. rewrite <- in_terminals. split; [apply in_remove|intros []; now apply in_in_remove]. Qed.

Lemma remove_perm i (l : list nat) : NoDup l -> In i l -> Permutation l (i :: remove Nat.eq_dec i l).
Proof.
  intros N (p & q & ->)%in_split. apply NoDup_remove_2 in N.
  rewrite remove_app, remove_cons, <- remove_app, notin_remove by assumption. symmetry. apply Permutation_middle.
Qed.

Lemma others_perm k i : (i < k)%nat -> Permutation (seq 0 k) (i :: others k i).
Proof. intros ?%in_terminals. apply remove_perm; auto using seq_NoDup. Qed.

Lemma others_length k i : (i < k)%nat -> S (length (others k i)) = k.
Proof. intros H%others_perm%Permutation_length. now rewrite seq_length in H. Qed.

Lemma others_distinct k i : (i < k)%nat -> NoDup (others k i).
Proof. intros H%others_perm. pose proof (seq_NoDup k 0) as N. rewrite H in N. now inversion N. Qed.

Lemma sum_others f k i : (i < k)%nat -> sum f (seq 0 k) = f i + sum f (others k i).
Proof. intros H. apply (sum_perm f _ _ (others_perm k i H)). Qed.

Lemma product_others f k i : (i < k)%nat -> product f (seq 0 k) = f i * product f (others k i).
Proof. intros H. apply (product_perm f _ _ (others_perm k i H)). Qed.

Lemma sum_single f k i : (i < k)%nat -> (forall l, l <> i -> f l = 0) -> sum f (seq 0 k) = f i.
Proof. intros H Z. rewrite (sum_others _ _ _ H), sum_zero; [ring|]. intros l Hl%in_others. now apply Z. Qed.

(** Splits a goal by the tests in it. *)
Ltac cases :=
  unfold Rmax, Rmin, indicator in *;
  repeat match goal with
         | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
         | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b)
         | |- context [Nat.eqb ?a ?b] => destruct (Nat.eqb_spec a b)
         | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b)
         end.

(** [forallb] and [existsb] that stop early under call by value. *)
Fixpoint all {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => true | a :: rest => if test a then all test rest else false end.

Fixpoint some {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: rest => if test a then true else some test rest end.

Lemma all_spec {A} (test : A -> bool) l : all test l = true -> forall a, In a l -> test a = true.
Proof. induction l as [|b l IH]; simpl; [easy|]. destruct (test b) eqn:E; [|easy]. intros H a [<-|]; auto. Qed.

Lemma some_spec {A} (test : A -> bool) l : some test l = true -> exists a, In a l /\ test a = true.
Proof. induction l as [|b l IH]; simpl; [easy|]. destruct (test b) eqn:E; [eauto|]. intros (a & ? & ?)%IH. eauto. Qed.

Lemma natural_above x : exists n, x < INR n.
Proof.
  destruct (archimed (Rabs x)) as [H _]. pose proof (Rle_abs x). pose proof (Rabs_pos x).
  exists (Z.to_nat (up (Rabs x))).
  rewrite INR_IZR_INZ, Z2Nat.id; [|apply le_IZR]; lra.
Qed.
