(** Branch and bound on one model of the density less the claim. A smaller box is a change of its variables, so the
    density is not modelled again. *)

From CutDensity Require Export Bounds.
From Coq Require Import Sorted.
From CutDensity Require Import Steps.
Open Scope R_scope.

Definition is_empty (c : cut) : bool := is_positive (sub (add (fst c) (snd c)) (add unity unity)).

Definition change_for (c : cut) : change :=
  let '(low, high) := c in
  if is_zero low && is_zero high then None else Some (mul half (sub low high), sub unity (mul half (add low high))).

Fixpoint halves (n : nat) (m : range) (cuts : list cut) : list cut * list cut :=
  match cuts, n with
  | [], _ => ([], [])
  | (low, high) :: rest, O => ((low, sub unity m) :: rest, (add unity m, high) :: rest)
  | c :: rest, S less => let (a, b) := halves less m rest in (c :: a, c :: b)
  end.

Fixpoint gaps (us : list quadratic) : list quadratic :=
  match us with u :: (w :: _) as rest => minus_quadratic u w :: gaps rest | _ => [] end.

Lemma not_empty t cuts : forall n, all_spare t n cuts -> some is_empty cuts = false.
Proof.
  induction cuts as [|c cuts IH]; auto. intros n [(x & y & ? & ? & ?) ?%IH]. cbn [some].
  destruct (is_empty c) eqn:P; auto.
  assert (0 < x + y - (1 + 1)) by (apply (positive_spec _ _ P); enclose). lra.
Qed.

Lemma halves_cover t m x cuts : has m x -> forall n j, all_spare t j cuts ->
  all_spare t j (fst (halves n m cuts)) \/ all_spare t j (snd (halves n m cuts)).
Proof.
  intros M. induction cuts as [|[low high] cuts IH]; intros [|n] j; simpl; auto; intros [C Rest].
  - destruct C as (a & b & ? & ? & ?), (Rle_dec (t j) x); [left|right]; split; auto;
      [exists a, (1 - x)|exists (1 + x), b]; simpl in *; repeat split; enclose; lra.
  - specialize (IH n _ Rest). destruct halves, IH; simpl in *; auto.
Qed.

Lemma can_zoom t cuts : forall n, all_spare t n cuts ->
  exists t' : cube_point, forall j, changed (nth j (map change_for cuts) None) (t (j + n)%nat) (t' (j + n)%nat).
Proof.
  induction cuts as [|[low high] cuts IH]; intros n; [exists t; now intros []|].
  intros [(a & b & A & B & Inside) [t' T]%IH].
  assert (exists x, -1 <= x <= 1 /\ changed (change_for (low, high)) (t n) x) as (x & X & C).
  { unfold change_for. destruct (_ && _); [exists (t n); split; [apply eps_range|easy]|].
    destruct (between_ends _ _ _ Inside) as (s & ? & E). exists (2 * s - 1). split; [lra|].
    exists (/ 2 * (a - b)), (1 - / 2 * (a + b)). repeat split; [enclose..|lra]. }
  unshelve eexists (Build_cube_point (fun j => if Nat.eqb j n then x else t' j) _).
  { intros j. cbv beta. cases; [lra|apply eps_range]. }
  intros [|j]; cbn [eps map nth]; [simpl; now rewrite Nat.eqb_refl|]. cases; [lia|]. rewrite Nat.add_succ_comm. apply T.
Qed.

Section Search.
  (** Whether the coordinates sum to 1. *)
  Variable is_full : bool.

  (** The models that are not negative in the region, with p raised by their multiples first. *)
  Definition conditions (coordinates : list model) (p : quadratic) : list quadratic :=
    let us := map line_of coordinates in
    let rest := minus_quadratic (fixed unity) (sum_quadratic us) in
    let opposite := if is_full then minus_quadratic (fixed Zero) rest else fixed Zero in
    let level := if is_full then plus_quadratic p (times_slopes (map of_float (levelling us p)) rest) else p in
    let all := rest :: opposite :: gaps us in
    penalized level all (multipliers is_full us level) :: all.

  (** True only if p is negative wherever the coordinates descend and have an allowed sum. *)
  Fixpoint search (depth : nat) (coordinates : list model) (p : model) : bool :=
    let plain := flatten p in
    let all := conditions coordinates plain in
    if some is_negative all then true else
    let cuts := fold_right narrowed_by (map (fun _ => (Zero, Zero)) coordinates) all in
    if some is_empty cuts then true else
    match depth with
    | O => false
    | S less =>
        let within cuts := let changes := map change_for cuts in
                           search less (map (fun u => tidy PrimFloat.zero (zoom changes u)) coordinates)
                             (tidy (negligible plain) (zoom changes p)) in
        match next_step plain (hd plain all) cuts with
        | GiveUp => false
        | Narrow => within cuts
        | Split n m upper_first =>
            let (lower, upper) := halves n (of_float m) cuts in
            if within (if upper_first then upper else lower)
            then within (if upper_first then lower else upper) else false
        end
    end.

  Variables (us : list R) (y : R).
  Hypothesis (descend : Sorted Rge us) (at_most_one : sum (fun u => u) us <= 1) (full : is_full = true ->
    sum (fun u => u) us = 1).
  Hypothesis too_high : 0 <= y.

  Lemma conditions_met t coordinates p : List.Forall2 (holds t 0) coordinates us -> means t p y ->
    List.Forall (met t) (conditions coordinates p).
  Proof.
    intros C P. unfold conditions. cbv zeta. set (lines := map line_of coordinates).
    set (rest := minus_quadratic (fixed unity) _).
    assert (U : List.Forall2 (means t) lines us) by (clear - C; induction C; constructor; auto using means_line).
    assert (Rest : means t rest (1 - sum (fun u => u) us)) by (apply means_minus; [enclose|now apply means_sum]).
    assert (All : List.Forall (met t) (rest :: (if is_full then minus_quadratic (fixed Zero) rest else fixed Zero) ::
      gaps lines)).
    { constructor; [eexists; split; [apply Rest|lra]|]. constructor.
      - destruct is_full; (eexists; split; [enclose|rewrite ?full by easy; lra]).
      - clear - U descend. induction U as [|u x lines xs ? U IH]; [constructor|].
        apply Sorted_inv in descend as [S Next].
        destruct U; constructor; auto. apply HdRel_inv in Next. eexists. split; [enclose|lra]. }
    constructor; auto. apply met_penalized; auto. destruct is_full; [|now exists y].
    assert (forall fs n, exists x, row t n (map of_float fs) x) as Any.
    { induction fs as [|f fs IH]; intros n; [now exists 0|]. destruct (IH (S n)) as [x X]. eexists.
      exists (Rounding.real f), x. enclose. }
    destruct (Any (levelling lines p) O) as [x X]. eexists.
    split; [apply means_plus, means_times; eassumption|rewrite full by easy; lra].
  Qed.

  Lemma search_spec depth : forall t coordinates p, List.Forall2 (holds t 0) coordinates us -> holds t 0 p y ->
    search depth coordinates p = false.
  Proof.
    induction depth as [|less IH]; intros t coordinates p C P; cbn [search]; cbv zeta.
    all: pose proof (conditions_met t _ _ C (means_flatten _ _ _ P)) as Met; set (all := conditions _ _) in *;
      clearbody all.
    all: replace (some is_negative all) with false by (clear - Met; induction Met as [|? ? M]; simpl;
      now rewrite ?(not_negative _ _ M)).
    all: set (cuts := fold_right _ _ all).
    all: assert (Spare : all_spare t 0 cuts) by (unfold cuts; clear - Met; induction Met; [|now apply narrowed_by_spec];
      simpl; generalize O;
      induction coordinates; simpl; auto; intros n; split; auto; exists 0, 0; pose proof (eps_range t n); repeat split;
        lra).
    all: rewrite (not_empty _ _ _ Spare); auto.
    assert (Within : forall cuts least, all_spare t 0 cuts ->
      search less (map (fun u => tidy PrimFloat.zero (zoom (map change_for cuts) u)) coordinates)
        (tidy least (zoom (map change_for cuts) p)) = false).
    { clear - IH C P. intros cuts least [t' T]%can_zoom. apply (IH t'); [clear IH; induction C; constructor; auto|];
        now apply holds_tidy, (holds_zoom t). }
    destruct next_step as [| |n m upper_first]; auto.
    pose proof (halves_cover t _ _ cuts (has_float m) n 0 Spare) as Cover. destruct halves as [lower upper].
    destruct upper_first, Cover as [H|H]; rewrite (Within _ _ H); auto; now destruct search.
  Qed.
End Search.
