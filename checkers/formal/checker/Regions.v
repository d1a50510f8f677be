(** All regions, each a list of cells, and the theorem that the checker is sound. *)

From CutDensity Require Export Boxes.

Definition region := list (cell * bool).

Definition region_of (es : list entry) : region := map (fun e => (place e, marked e)) es.

Section Walk.
  Variables (g : grid) (test : region -> bool).

  (** Tests each way to go on from [listed], which is reversed. The next cell starts below [top], the cells' lower
      ends add up to less than [room], and [marks] more are marked. *)
  Fixpoint walk (fuel : nat) (listed : region) (marks : nat) (top room : Q) : bool :=
    if (match marks with O => test (rev listed) | _ => true end)
    then all (fun l =>
      if (if Qlt_bool (from l) top then Qlt_bool (from l) room else false) then
        match fuel with
        | O => false
        | S less =>
            let left := qadd room (- from l) in
            if (match marks with O => true | S fewer => walk less ((l, true) :: listed) fewer (to l) left end)
            then (if Qlt_bool (alpha g) (to l) then walk less ((l, false) :: listed) marks (to l) left else true)
            else false
        end
      else true) (cells g)
    else false.

  Hypothesis tiled : tiles 0 (cells g) = true.

  Lemma walk_spec es : List.Forall (placed g) es -> Sorted precedes es -> forall fuel listed top room,
    walk fuel listed (length (filter marked es)) top room = true ->
    (forall e, hd_error es = Some e -> Q2R (from (place e)) < Q2R top) -> sum (fun e =>
      Q2R (from (place e))) es < Q2R room ->
    test (rev listed ++ region_of es) = true.
  Proof.
    induction 1 as [|e es (Cell & _ & High) P IH]; intros S fuel listed top room W Top Room.
    { rewrite app_nil_r. destruct fuel; simpl in W; now destruct (test _). }
    apply Sorted_inv in S as [S Next]. specialize (Top e eq_refl). simpl in Room.
    assert (0 <= sum (fun e => Q2R (from (place e))) es).
    { apply sum_nonneg. rewrite Forall_forall in P. intros e' [[L _]%(tiles_bounds _ _ tiled) _]%P.
      now rewrite Q2R_zero in L. }
    assert (exists less, walk less ((place e, marked e) :: listed) (length (filter marked es)) (to (place e))
                           (qadd room (- from (place e))) = true) as [less W'].
    { destruct fuel as [|less]; cbn [walk] in W; (destruct (match length _ with O => _ | _ => _ end); [|discriminate]);
        apply all_spec with (a := place e) in W; auto;
        destruct (Qlt_real (from (place e)) top), (Qlt_real (from (place e)) room); try lra; try discriminate.
      exists less. cbn [filter] in W. cbv zeta in W. destruct (marked e); cbn [length] in W.
      - now destruct (walk less ((place e, true) :: _) _ _ _).
      - destruct (match length _ with O => _ | _ => _ end); [|discriminate].
        destruct (Qlt_real (alpha g) (to (place e))); tauto. }
    apply IH in W'; auto.
    - simpl in W'. now rewrite <- app_assoc in W'.
    - destruct Next as [|e' ? [_ ?]]; now intros ? [= <-].
    - autorewrite with to_reals. lra.
  Qed.
End Walk.

(** The regions are dealt out to [count] parts, which can be checked apart. *)
Definition part_of (count : N) (r : region) : N :=
  (fold_right (fun (p : cell * bool) hash =>
    (hash * 1103 + 2 * N.of_nat (index (fst p)) + if snd p then 1 else 0) mod 65521) 7 r
   mod count)%N.

Definition box_of (r : region) : list side :=
  map (fun p => Build_side (fst p) (snd p) (of_Q (from (fst p))) (of_Q (to (fst p)))) r.

Definition check_part (g : grid) (mix : mixture) (ratio : Q) (count part : N) : bool :=
  let density := density_model mix in
  let claim := of_Q ratio in
  walk g (fun r => if N.eqb (part_of count r) part then search density claim (30 * length r) (box_of r) else true)
    100 [] 2 1 1.

(** A type of its own, so that Coq tells one part from another without computing either. *)
Inductive checked (g : grid) (mix : mixture) (ratio : Q) (count part : N) : Prop :=
  Checked : check_part g mix ratio count part = true -> checked g mix ratio count part.

Fixpoint all_parts (g : grid) (mix : mixture) (ratio : Q) (count : N) (parts : nat) : Prop :=
  match parts with
  | O => True
  | S part => checked g mix ratio count (N.of_nat part) /\ all_parts g mix ratio count part
  end.

Opaque walk search.

Theorem checked_rounds g mix ratio count :
  is_mixture g mix = true -> all_parts g mix ratio (N.pos count) (Pos.to_nat count) -> rounds_within (Q2R ratio).
Proof.
  intros Good Parts. apply (reduced_density_rounds g mix _ Good). intros es Domain.
  pose proof Domain as (P & S & Marks & _ & Room). destruct (mixture_ok g mix Good) as [T _].
  assert (C : check_part g mix ratio (N.pos count) (part_of (N.pos count) (region_of es)) = true).
  { assert (L : (N.to_nat (part_of (N.pos count) (region_of es)) < Pos.to_nat count)%nat).
    { enough (part_of (N.pos count) (region_of es) < N.pos count)%N by lia. now apply N.mod_lt. }
    rewrite <- (Nnat.N2Nat.id (part_of _ _)). revert L. generalize (N.to_nat (part_of (N.pos count) (region_of es))).
    induction (Pos.to_nat count) as [|n IH]; intros j L; [lia|].
    destruct Parts as [[Last] Earlier], (Nat.eq_dec j n) as [->|]; [exact Last|apply (IH Earlier); lia]. }
  unfold check_part in C. cbv zeta in C. pose proof (fun test => walk_spec g test T es P S) as W. rewrite Marks in W.
  apply W in C; clear W Parts; rewrite ?Q2R_one; [..|exact Room].
  - cbn [rev app] in C. rewrite N.eqb_refl in C.
    apply (search_spec _ _ g es _ _ Domain (has_Q ratio) (fun t vs H => holds_density g t vs es H mix Good) _ _ C).
    clear - P. induction P as [|e es (_ & [] & _)]; constructor; auto.
    repeat split; eexists; (split; [apply has_Q|assumption]).
  - destruct P as [|e ? [L%(tiles_bounds _ _ T) _]]; intros ? [= <-]. lra.
Qed.
