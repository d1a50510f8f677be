import json
import math
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import cutdensity
import numpy as np
import pytest
import sympy


def test_a_result_equals_that_of_the_command(program):
    result = cutdensity.verify("1.2965")
    assert result.verdict == "certified" and result
    assert isinstance(result.lower, Fraction) and result.lower <= result.upper <= Fraction("1.2965")
    assert result.to_dict() == json.loads(program("verify", "1.2965", "--json").stdout)


def test_a_witness_confirms_a_refutation():
    result = cutdensity.verify("1.2965", claim=1.2964)
    assert result.verdict == "refuted" and not result
    assert result.claim == Fraction("1.2964")
    assert cutdensity.density("1.2965", result.witness).lower > Fraction("1.2964")


def test_an_unbounded_density_has_an_infinite_bound():
    config = {"schemes": [{"type": "kleinberg-tardos", "weight": 1, "density": "2u"}]}
    result = cutdensity.verify(config, claim=100)
    assert (result.verdict, result.upper) == ("refuted", math.inf)


def test_a_config_is_a_name_a_path_a_dict_or_a_mixture(four_thirds):
    Path("mine.json").write_text(json.dumps(four_thirds))
    mixture = cutdensity.load("mine.json")
    results = [cutdensity.verify(config) for config in ("mine.json", Path("mine.json"), four_thirds, mixture.to_dict())]
    Path("mine.json").write_text("{}")
    results.append(cutdensity.verify(mixture))
    assert {(result.verdict, result.to_dict()["exact_upper"]) for result in results} == {("certified", "4/3")}
    assert "records/any" in cutdensity.bundled()


@pytest.mark.parametrize(
    "p", [0.6, np.float32(0.6), np.float64(0.6), Decimal("0.6"), Fraction(3, 5), "3/5", sympy.Rational(3, 5)]
)
def test_numbers_are_exact(four_thirds, p):
    assert cutdensity.load(four_thirds, p=p).to_dict()["schemes"][0]["weight"] == "3/5"
    four_thirds["constants"]["p"] = p
    assert cutdensity.load(four_thirds).to_dict()["schemes"][0]["weight"] == "3/5"


def test_a_sympy_polynomial_is_a_density(four_thirds):
    expected = cutdensity.load(four_thirds).to_dict()
    x = sympy.Symbol("x")
    for density in (2 * x, sympy.Poly(2 * x, x), sympy.diff(x**2), 2.0 * x):
        four_thirds["schemes"][1]["density"] = density
        assert cutdensity.load(four_thirds).to_dict() == expected


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cutdensity.verify("no-such-config"), "no-such-config"),
        (lambda: cutdensity.verify(3), "not int"),
        (lambda: cutdensity.verify({"schemes": [{"type": "clock", "weight": 1}]}), "clock"),
        (lambda: cutdensity.verify("1.2965", claim=math.nan), "claim"),
        (lambda: cutdensity.verify("1.2965", claim=True), "claim"),
        (lambda: cutdensity.verify("1.2965", time_limit=-1), "time_limit"),
        (lambda: cutdensity.verify("1.2965", terminals=1), "terminals"),
        (lambda: cutdensity.verify("1.2965", terminals="3..5"), "one number"),
        (lambda: cutdensity.verify("1.2965", method="fast"), "method"),
        (lambda: cutdensity.load("1.2965", nothing=1), "nothing"),
        (lambda: cutdensity.density("1.2965", [0.5, 0.6]), "sum"),
        (lambda: cutdensity.density("1.2965", np.array([[0.5, 0.5], [0.5, math.nan]])), "row 1"),
        (lambda: cutdensity.density("1.2965", [[0.5, 0.5], [1]]), "equally many"),
    ],
)
def test_bad_input_is_a_value_error_that_names_its_cause(call, words):
    with pytest.raises(cutdensity.InputError, match=words) as caught:
        call()
    assert isinstance(caught.value, ValueError)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(("config", "terminals"), [("1.2965", None), ("records/short", "any"), ("records/k4", 4)])
def test_an_array_of_points_agrees_with_the_exact_values(config, terminals):
    points = np.random.default_rng(1).dirichlet(np.ones(4), 20).round(6)[:, :3]
    if terminals is None:
        points = np.column_stack([points, (1 - points.sum(axis=1)).round(6)])
    values = cutdensity.density(config, points, terminals)
    exact = [float(cutdensity.density(config, point, terminals)) for point in points]
    assert values.dtype == np.float64 and values == pytest.approx(exact, abs=1e-9)
    assert cutdensity.density(config, points[:0], terminals).shape == (0,)


def test_optimize_gives_a_mixture_with_a_proved_claim():
    found = cutdensity.optimize(family="paper", schemes=["exponential-clocks", "single-threshold"], output="best.json")
    assert Fraction("1.309016") < found.claim <= Fraction("1.30902") and found.found == found.claim
    assert cutdensity.verify(found.mixture).verdict == cutdensity.verify("best.json").verdict == "certified"
    assert cutdensity.optimize(found.mixture, cells=4, rounds=3).claim <= found.claim


def test_explain_and_reproduce(four_thirds):
    explanation = cutdensity.explain(four_thirds)
    assert Fraction("1.309") < explanation.limit < Fraction("1.30902") and explanation.places
    rows = cutdensity.reproduce()
    assert len(rows) > 20 and all(row.agrees or row.erratum for row in rows)


def test_a_time_limit_leaves_true_bounds_and_other_threads_run():
    ticks = []
    done = threading.Event()

    def tick():
        while not done.wait(0.01):
            ticks.append(1)

    threading.Thread(target=tick).start()
    result = cutdensity.verify("records/k10", threads=1, time_limit=1)
    done.set()
    assert result.verdict == "inconclusive" and result.lower < result.claim < result.upper
    assert len(ticks) > 5


@pytest.mark.parametrize(
    "call", ["verify('records/k10', threads=1)", "optimize(time_limit=600)", "explain('records/k9')"]
)
def test_ctrl_c_stops_a_long_call(call):
    code = f"import cutdensity\ntry:\n print(flush=True); cutdensity.{call}\nexcept KeyboardInterrupt: print('stopped')"
    child = subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    child.stdout.readline()
    time.sleep(1)
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=15)[0] == b"stopped\n" and child.returncode == 0


def test_progress_is_shown_only_where_it_is_wanted(capsys):
    cutdensity.verify("records/k10", threads=1, time_limit=1)
    assert capsys.readouterr().err == ""
    cutdensity.verify("records/k10", threads=1, time_limit=1, progress=True)
    assert "[#" in capsys.readouterr().err
