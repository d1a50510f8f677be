import os
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CUTDENSITY_BUILD_DIR", SOURCE / "build")).resolve()


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def source():
    return SOURCE


@pytest.fixture
def program():
    """Runs one of the programs that ./run test builds."""

    def run(*arguments, name="cutdensity", **options):
        return subprocess.run([BUILD / name, *map(str, arguments)], capture_output=True, text=True, **options)

    return run


@pytest.fixture
def four_thirds():
    return {
        "claim": "4/3",
        "constants": {"p": "2/3"},
        "schemes": [
            {"type": "exponential-clocks", "weight": "p"},
            {"type": "single-threshold", "weight": "1-p", "density": "2u"},
        ],
    }
