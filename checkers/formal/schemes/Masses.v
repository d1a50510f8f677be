(** A stage's mass is the sum of its curve over all coordinates. It lies between two numbers that come with the
    stage. *)

From CutDensity Require Export Moves.

Record stage := { its_curve :> curve; least : Q; most : Q }.

Section Mass.
  Variable g : grid.

  Definition mass_of (es : list entry) (r : R) (c : curve) : R := sum (value_of g c) es + Q2R (slope c) * r.

  (** With the sign 1 the curve lies above the line through 0 with this slope, and with -1 below it. *)
  Definition keeps_side (sign line : Q) (c : curve) : bool :=
    Qle_bool 0 (sign * (slope c - line)) &&
    all (fun l => Polynomials.nonneg [] (pscale sign (padd (piece c l) [0; - line]%Q)) (from l) (to l)) (cells g).

  (** One of k coordinates is at least 1/k. *)
  Definition largest_gives (height : Q) (c : curve) : bool :=
    match terminals g with
    | None => false
    | Some k =>
        let x := Qinv (inject_Z (Z.of_nat k)) in
        Qle_bool (inject_Z (Z.of_nat k) * x) 1 &&
        some (fun l => Qle_bool (from l) x && Qle_bool x (to l) &&
          Qle_bool height (evaluate_exactly (piece c l) x)) (cells g)
    end.

  Definition is_stage (c : stage) : bool :=
    is_curve g c && (starts_linear g c && Qle_bool 0 (slope c)) && keeps_side (- (1)) (most c) c &&
    (if largest_gives (least c) c then true else keeps_side 1 (least c) c).

  Lemma stage_curve c : is_stage c = true -> is_curve g c = true /\ starts_linear g c = true.
  Proof. unfold is_stage. intros. now unpack. Qed.

  Lemma side_spec sign line c es r : is_curve g c = true -> keeps_side sign line c = true -> fills g es r ->
    0 <= Q2R sign * (mass_of es r c - Q2R line).
  Proof.
    intros C [S A]%andb_prop (U & ? & One & _). unpack. autorewrite with to_reals in S.
    assert (P : 0 <= sum (fun e => Q2R sign * (value_of g c e - Q2R line * coordinate e)) es).
    { apply sum_nonneg. intros e (l & L & X)%U%(tiles_cover _ _ (curve_tiles C)). unfold value_of.
      rewrite (cdf_piece C l); auto.
      pose proof (nonneg_spec _ _ _ _ _ (all_spec _ _ A l L) X) as N. rewrite evaluate_scale, evaluate_add in N.
      cbn [evaluate] in N. autorewrite with to_reals in N. lra. }
    rewrite sum_scale, sum_minus, sum_scale in P. unfold mass_of. replace (sum coordinate es) with (1 - r) in P by lra.
    nra.
  Qed.

  Lemma some_above_mean es : es <> [] -> exists e, In e es /\ sum coordinate es <= INR (length es) * coordinate e.
  Proof.
    induction es as [|a [|b es] IH]; intros N; [easy|exists a; simpl; split; auto; lra|].
    destruct IH as (e & ? & ?); [easy|]. set (later := b :: es) in *. pose proof (pos_INR (length later)).
    change (sum coordinate (a :: later)) with (coordinate a + sum coordinate later).
    change (length (a :: later)) with (S (length later)).
    rewrite S_INR. destruct (Rle_dec (coordinate a) (coordinate e)); [exists e|exists a];
      (split; [auto using in_eq, in_cons|nra]).
  Qed.

  Lemma mass_range c es r : is_stage c = true -> fills g es r -> Q2R (least c) <= mass_of es r c <= Q2R (most c).
  Proof.
    intros [[[C _]%andb_prop Below]%andb_prop Above]%andb_prop F.
    pose proof (side_spec _ _ _ _ _ C Below F) as B. autorewrite with to_reals in B. split; [|lra]. clear B Below.
    destruct largest_gives eqn:L; [|pose proof (side_spec _ _ _ _ _ C Above F) as A; rewrite Q2R_one in A; lra].
    unfold largest_gives in L. destruct F as (U & _ & One & Fixed), (terminals g) as [k|]; [|easy].
    destruct (Fixed k eq_refl) as [-> <-], (some_above_mean es) as (e & E & Mean); [intros ->; simpl in One; lra|].
    set (x := Qinv _) in L. apply andb_prop in L as [X (l & L & ?)%some_spec]. unpack. rewrite Q2R_mult in X.
    replace (Q2R (inject_Z _)) with (INR (length es)) in X by (rewrite INR_IZR_INZ; unfold Q2R; simpl; lra).
    assert (0 < INR (length es)) by (apply lt_0_INR; destruct es; [easy|simpl; lia]).
    pose proof (cdf_monotone C (Q2R x) (coordinate e) ltac:(nra)) as M. rewrite (cdf_piece C l) in M by easy.
    pose proof (sum_term (value_of g c) es e (fun _ _ => proj1 (cdf_range C _)) E). unfold mass_of, value_of in *. lra.
  Qed.

  Lemma value_within_mass c e es r : is_stage c = true -> 0 <= r -> 0 <= value_of g c e <= mass_of (e :: es) r c.
  Proof.
    unfold is_stage. intros H ?. unpack. assert (C : is_curve g c = true) by assumption. split; [apply (cdf_range C)|].
    pose proof (sum_term (value_of g c) (e :: es) e (fun _ _ => proj1 (cdf_range C _)) (in_eq _ _)). unfold mass_of.
    nra.
  Qed.
End Mass.
