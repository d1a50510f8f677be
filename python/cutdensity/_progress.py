"""A progress bar for a terminal or a notebook."""

from __future__ import annotations

import html
import re
import shutil
import sys
import time
from typing import Any

_SECONDS_BEFORE_SHOWING = 0.4
_BAR_WIDTH = 20


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class ProgressBar:
    """It appears only once the work has taken a while, and goes when the work ends.

    `wanted` is None to show it only where somebody watches. `seconds` is the work's time limit.
    """

    def __init__(self, wanted: bool | None, seconds: float | None = None) -> None:
        self._in_notebook = _in_notebook()
        watched = self._in_notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._wanted = watched if wanted is None else wanted
        self._seconds = seconds
        self._start = time.monotonic()
        self._shown = False
        self._display: Any = None

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self._draw("", "")

    def show(self, line: str) -> None:
        elapsed = time.monotonic() - self._start
        if not self._wanted or elapsed < _SECONDS_BEFORE_SHOWING:
            return
        percent = re.search(r"(\d+)%", line)
        share = int(percent[1]) / 100 if percent else (elapsed / self._seconds if self._seconds else None)
        if share is None:  # A proof does not know how far it has to go.
            bar = (" " * (int(10 * elapsed) % (_BAR_WIDTH - 2)) + "###").ljust(_BAR_WIDTH)
        else:
            bar = ("#" * round(_BAR_WIDTH * min(share, 1))).ljust(_BAR_WIDTH)
        value = "" if share is None else f' value="{share:.3f}"'
        line = f"{elapsed:.0f} s  {line}"
        self._draw(f"[{bar}] {line}", f"<progress{value}></progress> {html.escape(line)}")

    def _draw(self, text: str, markup: str) -> None:
        self._shown = True
        if not self._in_notebook:
            print("\r\033[K" + text[: shutil.get_terminal_size().columns - 1], end="", file=sys.stderr, flush=True)
            return
        from IPython.display import HTML, display

        if self._display is None:
            self._display = display(HTML(markup), display_id=True)
        else:
            self._display.update(HTML(markup))
