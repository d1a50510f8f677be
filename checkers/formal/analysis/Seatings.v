(** Sums over all ways to seat some guests in distinct places, of a product with a factor for each guest. *)

From CutDensity Require Export Sums.

Fixpoint seatings {A} (G : A -> nat -> R) (places : list nat) (guests : list A) : R :=
  match guests with
  | [] => 1
  | a :: later => sum (fun p => G a p * seatings G (remove Nat.eq_dec p places) later) places
  end.

Lemma sum_remove f p l : sum f (remove Nat.eq_dec p l) = sum (fun q => if Nat.eqb p q then 0 else f q) l.
Proof. induction l as [|q l IH]; simpl; auto. destruct Nat.eq_dec; cases; try easy; simpl; lra. Qed.

Lemma seatings_perm {A} (G : A -> nat -> R) l l' : Permutation l l' ->
  forall places, seatings G places l = seatings G places l'.
Proof.
  induction 1 as [|a l l' _ IH|a b l|]; intros places; [easy|apply sum_ext; intros; now rewrite IH| |congruence].
  cbn [seatings]. erewrite sum_ext by (intros; rewrite sum_remove, <- sum_scale; reflexivity). rewrite sum_swap.
  apply sum_ext. intros p _. rewrite sum_remove, <- sum_scale. apply sum_ext. intros q _.
  rewrite remove_remove_comm. cases; try congruence; ring.
Qed.

Lemma seatings_map {A B} (h : A -> B) G G' l : (forall a p, In a l -> G (h a) p = G' a p) ->
  forall places, seatings G places (map h l) = seatings G' places l.
Proof. induction l as [|a l IH]; simpl; intros H places; auto. apply sum_ext. intros. rewrite H, IH; auto. Qed.

Lemma one_fewer (p : nat) places n : NoDup places -> In p places -> length places = S n ->
  NoDup (remove Nat.eq_dec p places) /\ length (remove Nat.eq_dec p places) = n.
Proof.
  intros N P L. pose proof (remove_perm _ _ N P) as E. rewrite E in N, L. inversion N. simpl in L. split; auto.
Qed.

Lemma seatings_count {A} (G : A -> nat -> R) l : (forall a p, In a l -> G a p = 1) ->
  forall places, NoDup places -> length places = length l -> seatings G places l = INR (fact (length l)).
Proof.
  induction l as [|a l IH]; intros H places N L; auto. cbn [seatings].
  rewrite (sum_ext _ (fun _ => INR (fact (length l)))), sum_const, L, <- mult_INR; auto.
  intros p P. destruct (one_fewer _ _ _ N P L). rewrite H, IH; auto with datatypes. ring.
Qed.

(** Each way, as a list of guests with their places. *)
Fixpoint orders (places guests : list nat) : list (list (nat * nat)) :=
  match guests with
  | [] => [[]]
  | a :: later => flat_map (fun p => map (cons (a, p)) (orders (remove Nat.eq_dec p places) later)) places
  end.

Lemma sum_orders G guests : forall places,
  sum (product (fun seat => G (fst seat) (snd seat))) (orders places guests) = seatings G places guests.
Proof.
  induction guests as [|a later IH]; intros places; [simpl; ring|]. cbn [orders seatings]. rewrite sum_flat_map.
  apply sum_ext. intros p _. now rewrite sum_map, <- IH, <- sum_scale.
Qed.

Lemma in_orders guests : forall places order, NoDup places -> length places = length guests ->
  In order (orders places guests) ->
  map fst order = guests /\ Permutation places (map snd order).
Proof.
  induction guests as [|a later IH]; intros places order N L; [destruct places; [now intros [<-|[]]|easy]|].
  intros (p & P & (rest & <- & O)%in_map_iff)%in_flat_map. destruct (one_fewer _ _ _ N P L).
  apply IH in O as [<- E]; auto. split; auto. simpl. rewrite <- E. now apply remove_perm.
Qed.
