#!/usr/bin/env python3
"""Shows that the tests bite: plants the faults of faults.toml in trusted code, one at a time.

    tests/faults/plant.py FOLDER [TEXT ...]

It copies the sources to FOLDER and builds them there once, with each fault behind a switch that an environment
variable sets. It then runs the tests for each fault, or for those whose names have one of the texts. It exits with 1
if a fault survives. Only the tests of the mathematics count, not those that compare results with stored bytes.
It needs Python 3.11, and the packages of `./run test`.
"""

import os
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parents[2]
TEST_FOLDERS = ("base/numeric", "base/support", "densities", "verifier")
SECONDS_FOR_A_FILE = 120
SWITCH = """#include <cstdlib>
inline bool planted(int fault) {
  static const int chosen = std::atoi(std::getenv("FAULT") != nullptr ? std::getenv("FAULT") : "-1");
  return fault == chosen;
}
"""


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    right: str
    wrong: str
    inside: str | None = None

    def span_in(self, source: str) -> tuple[int, int]:
        """Where the right expression stands, however its lines are broken."""
        start, end = 0, len(source)
        for text in filter(None, (self.inside, self.right)):
            pattern = re.compile(r"\s*".join(map(re.escape, text.split())))
            found = list(pattern.finditer(source, start, end))
            if len(found) != 1:
                raise ValueError(f"{self.file} has {text!r} {len(found)} times, for the fault {self.name!r}")
            start, end = found[0].span()
        return start, end


def read_faults() -> list[Fault]:
    with (ROOT / "tests/faults/faults.toml").open("rb") as file:
        return [Fault(**row) for row in tomllib.load(file)["fault"]]


def with_switches(source: str, faults: dict[int, Fault]) -> str:
    """One fault may lie inside another, so only the marks around each are inserted."""
    marks: list[tuple[int, int, str]] = []
    for number, fault in faults.items():
        start, end = fault.span_in(source)
        marks += [(start, start - end, f"(planted({number}) ? ({fault.wrong}) : ("), (end, 0, "))")]
    for place, _, mark in sorted(marks, reverse=True):
        source = source[:place] + mark + source[place:]
    return source


def build(folder: Path, faults: list[Fault]) -> Path:
    by_file: dict[str, dict[int, Fault]] = defaultdict(dict)
    for number, fault in enumerate(faults):
        by_file[fault.file][number] = fault
    listed = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    files = {name: (ROOT / name).read_bytes() for name in listed.splitlines() if (ROOT / name).is_file()}
    files |= {name: with_switches(files[name].decode(), own).encode() for name, own in by_file.items()}
    files["planted.hpp"] = SWITCH.encode()
    for name, contents in files.items():
        copy = folder / name
        if not copy.exists() or copy.read_bytes() != contents:  # A second run builds only what has changed.
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(contents)
    flags = f"-DCMAKE_CXX_FLAGS=-w -include {folder / 'planted.hpp'}"
    subprocess.run(["cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", flags], check=True)
    subprocess.run(["cmake", "--build", folder / "build", "--target", "cutdensity-tests"], check=True)
    return folder / "build/cutdensity-tests"


def first_failure(program: Path, number: int, near: str) -> str | None:
    """The first file of tests that fails with this fault. Those nearest to the fault's own file go first."""
    files = [path for folder in TEST_FOLDERS for path in (ROOT / "tests" / folder).rglob("*_test.cpp")]
    files.sort(key=lambda path: (-len(os.path.commonprefix([str(path), str(ROOT / "tests" / near)])), path))
    environment = os.environ | {"FAULT": str(number), "OMP_NUM_THREADS": "1"}
    for path in files:
        command = [str(program), "--abort", "--filenames-as-tags", f"[#{path.stem}]"]
        try:
            ran = subprocess.run(command, env=environment, capture_output=True, timeout=SECONDS_FOR_A_FILE, check=False)
        except subprocess.TimeoutExpired:
            continue  # A test that hangs has not said that anything is wrong.
        if ran.returncode != 0:
            return path.name
    return None


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0].startswith("-"):
        print(__doc__, file=sys.stderr)
        return 2
    faults = read_faults()
    program = build(Path(arguments[0]).resolve(), faults)
    if failed := first_failure(program, -1, ""):
        print(f"{failed} fails with no fault at all", file=sys.stderr)
        return 2
    chosen = [n for n, fault in enumerate(faults) if any(text in fault.name for text in arguments[1:] or [""])]
    survivors = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for number, failed in zip(
            chosen, pool.map(lambda n: first_failure(program, n, faults[n].file), chosen), strict=True
        ):
            survivors += failed is None
            print(f"{'SURVIVES' if failed is None else 'caught':9}{faults[number].name}  {failed or ''}", flush=True)
    print(f"{len(chosen) - survivors} caught, {survivors} survive")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
