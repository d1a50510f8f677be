(** All regions, each a descending list of cells, and the theorem that the checker is sound. *)

From Coq Require Import Floats.
From CutDensity Require Export Edges.
Open Scope R_scope.

Section Walk.
  Variables (g : grid) (test : list cell -> bool).

  Definition is_complete (listed : list cell) : bool := match terminals g with Some k => Nat.leb k (length listed)
    | None => false end.

  (** Tests each way to go on from [listed], which is reversed. The next cell starts below [top], the cells' lower ends
      add up to less than [room], and at most [small] more are not large. *)
  Fixpoint walk (fuel : nat) (listed : list cell) (small : nat) (top room : Q) : bool :=
    if test (rev listed) then if is_complete listed then true else
      all (fun l =>
        if (if Qlt_bool (from l) top then Qlt_bool (from l) room else false) then
          match fuel, is_large g l, small with
          | _, false, O => true
          | O, _, _ => false
          | S less, large, _ =>
            walk less (l :: listed) (if large then small else pred small) (to l) (qadd room (- from l))
          end
        else true) (cells g)
    else false.

  Hypothesis tiled : tiles 0 (cells g) = true.

  Lemma walk_spec es : List.Forall (placed g) es -> Sorted precedes es -> forall fuel listed small top room,
    walk fuel listed small top room = true -> (length (filter marked es) <= small)%nat ->
    (forall k, terminals g = Some k -> length es + length listed = k)%nat ->
    (forall e, hd_error es = Some e -> Q2R (from (place e)) < Q2R top) ->
      sum (fun e => Q2R (from (place e))) es < Q2R room ->
    test (rev listed ++ map place es) = true.
  Proof.
    induction 1 as [|e es (Cell & _ & High) P IH]; intros S fuel listed small top room W Few Count Top Room.
    { rewrite app_nil_r. destruct fuel; simpl in W; now destruct (test _). }
    apply Sorted_inv in S as [S Next]. specialize (Top e eq_refl). simpl in Room.
    assert (0 <= sum (fun e => Q2R (from (place e))) es).
    { apply sum_nonneg. rewrite Forall_forall in P. intros e' [[L _]%(tiles_bounds _ _ tiled) _]%P.
      now rewrite Q2R_zero in L. }
    assert (Open : is_complete listed = false).
    { unfold is_complete. destruct (terminals g) as [k|]; auto. apply Nat.leb_gt. rewrite <- (Count k); simpl; auto.
      lia. }
    assert (exists less fewer, walk less (place e :: listed) fewer (to (place e)) (qadd room (- from (place e))) =
      true /\
                               (length (filter marked es) <= fewer)%nat) as (less & fewer & W' & ?).
    { cbn [filter] in Few. destruct fuel as [|less]; cbn [walk] in W; rewrite Open in W;
        (destruct (test _); [|discriminate]);
        apply all_spec with (a := place e) in W; auto; unfold is_large in W;
        destruct (Qlt_real (from (place e)) top), (Qlt_real (from (place e)) room); try lra;
        destruct (Qlt_real (alpha g) (to (place e))), (marked e), small; simpl in Few; try easy; try tauto;
        do 2 eexists; (split; [apply W|simpl; lia]). }
    apply IH in W'; auto.
    - simpl in W'. now rewrite <- app_assoc in W'.
    - intros k <-%Count. simpl. lia.
    - destruct Next as [|e' ? [_ ?]]; now intros ? [= <-].
    - autorewrite with to_reals. lra.
  Qed.
End Walk.

(** The regions are dealt out to [count] parts, which can be checked apart. *)
Definition part_of (count : N) (ls : list cell) : N :=
  (fold_right (fun l hash => (hash * 1103 + N.of_nat (index l)) mod 65521) 7 ls mod count)%N.

(** For a fixed number of terminals, only these regions meet the simplex. *)
Definition is_region (g : grid) (ls : list cell) : bool := if is_fixed g then is_complete g ls &&
  Qlt_bool 1 (qsum to ls) else true.

(** A guess at the most coordinates that a region has. *)
Definition most_kept (g : grid) : nat :=
  match terminals g with Some k => k | None => 2 + Z.to_nat (Z.min 100 (Zpos (Qden (alpha g)) / Qnum (alpha g))) end.

(** Tolerances for the tables, each with sizes of the least term. Most regions are settled by the first. *)
Definition steps : list (float * list float) :=
  [(0x1p-11, [0x1p-20]); (0x1p-18, [0x1p-26; 0x1p-29]); (0x1p-26, [0x1p-32; 0x1p-35]);
    (0x1p-33, [0x1p-37; 0x1p-41])]%float.

Definition ladder_for (g : grid) (mix : mixture) : list accuracy :=
  flat_map (fun '(tolerance, sizes) => let rs := delay (fun _ => recipes_for g mix (most_kept g) tolerance) in
                                       map (fun least => (least, rs)) sizes) steps.

Definition check_part (g : grid) (mix : mixture) (ratio : Q) (count part : N) : bool :=
  let check := check_region g (ladder_for g mix) (of_Q ratio) in
  let test ls := if N.eqb (part_of count ls) part then if is_region g ls then check ls else true else true in
  walk g test 100 [] 2 1 1.

Fixpoint is_numbered (n : nat) (ls : list cell) : bool :=
  match ls with [] => true | l :: later => Nat.eqb (index l) n && is_numbered (S n) later end.

Definition is_well_formed (g : grid) (mix : mixture) : bool := is_numbered 0 (cells g) && is_mixture g mix.

Lemma numbered_spec l ls : forall n, is_numbered n ls = true -> In l ls -> exists j, index l = (j + n)%nat /\
  nth_error ls j = Some l.
Proof.
  induction ls as [|m ls IH]; [easy|]. intros n [E%Nat.eqb_eq N]%andb_prop [<-|L]; [now exists O|].
  destruct (IH _ N L) as (j & ? & ?). exists (S j). split; auto. lia.
Qed.

(** A type of its own, so that Coq tells one part from another without computing either. *)
Inductive checked (g : grid) (mix : mixture) (ratio : Q) (count part : N) : Prop :=
  Checked : check_part g mix ratio count part = true -> checked g mix ratio count part.

Fixpoint all_parts (g : grid) (mix : mixture) (ratio : Q) (count : N) (parts : nat) : Prop :=
  match parts with
  | O => True
  | S part => checked g mix ratio count (N.of_nat part) /\ all_parts g mix ratio count part
  end.

Opaque walk check_region steps.

Theorem checked_rounds_for g mix ratio count k : is_well_formed g mix = true ->
  all_parts g mix ratio (N.pos count) (Pos.to_nat count) -> allows g k -> rounds_for_terminals k (Q2R ratio).
Proof.
  intros [Numbered Good]%andb_prop Parts K. apply (reduced_density_rounds g mix _ k Good K). intros es Domain.
  pose proof Domain as (P & S & Marks & (_ & _ & _ & Count) & Room & Reach). destruct (mixture_ok g mix Good) as [T _].
  set (ls := map place es). assert (C : check_part g mix ratio (N.pos count) (part_of (N.pos count) ls) = true).
  { assert (L : (N.to_nat (part_of (N.pos count) ls) < Pos.to_nat count)%nat).
    { enough (part_of (N.pos count) ls < N.pos count)%N by lia. now apply N.mod_lt. }
    rewrite <- (Nnat.N2Nat.id (part_of _ _)). revert L. generalize (N.to_nat (part_of (N.pos count) ls)).
    induction (Pos.to_nat count) as [|n IH]; intros j L; [lia|].
    destruct Parts as [[Last] Earlier], (Nat.eq_dec j n) as [->|]; [exact Last|apply (IH Earlier); lia]. }
  unfold check_part in C. cbv zeta in C. apply (walk_spec g _ T es P S) in C; clear Parts; rewrite ?Q2R_one;
    [..|exact Room].
  - cbn [rev app] in C. fold ls in C. rewrite N.eqb_refl in C. replace (is_region g ls) with true in C.
    + revert C. apply check_region_spec; auto using has_Q.
      * revert P. apply Forall_impl. intros e (L & ? & _). split; [|split; [assumption|now apply (tiles_bounds _ _ T)]].
        destruct (numbered_spec _ _ _ Numbered L) as (j & -> & ?). now rewrite Nat.add_0_r.
      * intros a ([tolerance sizes] & _ & (least & <- & _)%in_map_iff)%in_flat_map. now exists (most_kept g), tolerance.
    + unfold is_region, is_complete, is_fixed, ls in *. destruct (terminals g) as [n|]; auto.
      destruct (Count n eq_refl) as [_ <-].
      rewrite map_length, Nat.leb_refl. destruct (Qlt_real 1 (qsum to (map place es))) as [|N]; auto.
      rewrite Q2R_one, Q2R_qsum, sum_map in N. tauto.
  - lia.
  - intros n [_ <-]%Count. simpl. lia.
  - destruct P as [|e ? [L%(tiles_bounds _ _ T) _]]; intros ? [= <-]. lra.
Qed.

Theorem checked_rounds g mix ratio count : is_well_formed g mix = true ->
  all_parts g mix ratio (N.pos count) (Pos.to_nat count) ->
  match terminals g with Some k => rounds_for_terminals k (Q2R ratio) | None => rounds_within (Q2R ratio) end.
Proof.
  intros Good Parts. pose proof (fun k => checked_rounds_for g mix ratio count k Good Parts) as H. unfold allows in H.
  destruct (terminals g); [|intros n k]; apply H; congruence.
Qed.
