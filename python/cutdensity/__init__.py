"""Proves approximation ratios for Multiway Cut.

    >>> import cutdensity
    >>> cutdensity.verify("1.2965").verdict
    'certified'

A config is a bundled name, a path, a dict in the format of the manual, or a Mixture. Keywords are the options of the
command line, with _ for -. Numbers are exact: int, Fraction, Decimal, text, and SymPy's numbers and polynomials. A
float means its shortest decimal, so 0.1 is 1/10.

A long call lets other threads run, and stops at Ctrl-C. It shows its progress in a terminal or a notebook, unless it
is given progress=False. Bad input raises InputError.
"""

from ._core import InputError, MachineError, OutOfTime
from ._core import version as __version__
from ._graphs import Cut, solve
from ._mixture import Mixture, bundled, load
from ._proofs import Enclosure, Verification, Witness, density, verify
from ._search import Explanation, Optimization, PaperRow, explain, optimize, reproduce
from ._simulation import Simulation, simulate

__all__ = [
    "Cut",
    "Enclosure",
    "Explanation",
    "InputError",
    "MachineError",
    "Mixture",
    "Optimization",
    "OutOfTime",
    "PaperRow",
    "Simulation",
    "Verification",
    "Witness",
    "__version__",
    "bundled",
    "density",
    "explain",
    "load",
    "optimize",
    "reproduce",
    "simulate",
    "solve",
    "verify",
]
