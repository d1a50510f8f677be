import json
import socket

import jsonschema
import pytest


@pytest.fixture
def fits(source):
    def check(name, document):
        schema = json.loads((source / f"io/schemas/{name}.schema.json").read_text())
        jsonschema.Draft7Validator.check_schema(schema)
        return [error.message[:200] for error in jsonschema.Draft7Validator(schema).iter_errors(document)] == []

    return check


def test_what_is_committed_fits(source, fits):
    configs = [
        *source.glob("configs/**/*.json"),
        *source.glob("tests/cases/*.json"),
        source / "tests/released/config.json",
    ]
    results = [*source.glob("results/**/*.json"), source / "tests/released/result.json"]
    assert len(configs) > 20 and len(results) > 10
    assert [path for path in configs if not fits("config", json.loads(path.read_text()))] == []
    assert [path for path in results if not fits("result", json.loads(path.read_text()))] == []


def test_each_form_of_a_density_fits(fits, program):
    piece = {"from": 0, "to": 1, "formula": "2-u"}
    ranks = [{"share": 1, "density": density} for density in ("1+u", [piece], piece)]
    single = {"type": "single-threshold", "weight": 1, "density": {"cdf": "u^2"}}
    config = {"normalize": True, "schemes": [single, {"type": "ranked-thresholds", "weight": 1, "ranks": ranks}]}
    text = json.dumps(config)
    assert fits("config", config) and program("show", "-", input=text).returncode == 0
    for right, wrong in (("ranks", "stages"), ("weight", "wieght")):
        assert not fits("config", json.loads(text.replace(f'"{right}"', f'"{wrong}"')))


@pytest.mark.parametrize("arguments", ["1.2965 --method grid --grid-bits 12", "records/k3 --claim 1", "1.2965 missing"])
def test_a_fresh_result_fits(fits, program, arguments):
    text = program("verify", *arguments.split(), "--json").stdout
    assert fits("result", json.loads(text))
    assert not fits("result", json.loads(text.replace('"certified"', '"true"').replace('"refuted"', '"false"')))


@pytest.mark.parametrize(
    ("name", "command", "folder"), [("cutdensity", ["verify"], "configs"), ("cutdensity-recheck", [], "results")]
)
def test_standard_input_may_be_a_socket(source, program, name, command, folder):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall((source / folder / "1.2965.json").read_bytes())
        ours.shutdown(socket.SHUT_WR)
        assert program(*command, "-", name=name, stdin=theirs).stdout.startswith("certified")
