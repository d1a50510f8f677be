"""Runs the native code on a thread of its own, so that this one can show progress and see Ctrl-C."""

from __future__ import annotations

import json
import os
import re
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from . import _core
from ._progress import ProgressBar
from ._values import Number, number_text

Result = TypeVar("Result")

DICT_NAME = "<dict>"
_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_TO_STOP = 0.7


def _in_python_words(message: str) -> str:
    """Options become keywords, and a dict has no lines."""
    message = re.sub(re.escape(DICT_NAME) + r":\d+:\d+", "config", message).replace(DICT_NAME, "config")
    message = re.sub(r"--(header|comments) (yes|no)\b", lambda found: f"{found[1]}={found[2] == 'yes'}", message)
    message = re.sub(r"--(mirrored|format|method) ([a-z-]+)", r'\1="\2"', message)
    return re.sub(r"(?<![\w\"-])--([a-z][a-z-]*)", lambda found: found[1].replace("-", "_"), message)


class Call:
    """One use of a command. An option that is None is left out."""

    def __init__(self, progress: bool | None = None, **options: object) -> None:
        self.native = _core.Call()
        self._progress = progress
        for keyword, value in options.items():
            self.add_option(keyword, value)
        limit = options.get("time_limit")
        self._seconds = float(limit) if isinstance(limit, int | float) else None

    def add_option(self, keyword: str, value: object) -> None:
        if value is not None:
            text = os.fspath(value) if isinstance(value, os.PathLike) else number_text(value, keyword)
            self.native.add_option("--" + keyword.replace("_", "-"), os.fsencode(text))

    def set_constants(self, constants: Mapping[str, Number]) -> None:
        for name, value in constants.items():
            self.add_option("set", f"{name}={number_text(value, name)}")

    def text(self, command: str) -> str:
        return self.wait_for(lambda: self.native.run(command, False))

    def json(self, command: str, **reading: Any) -> Any:
        return json.loads(self.wait_for(lambda: self.native.run(command, True)), **reading)

    def wait_for(self, work: Callable[[], Result]) -> Result:
        future: Future[Result] = Future()

        def run() -> None:
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

        worker = threading.Thread(target=run, name="cutdensity")
        try:
            with ProgressBar(self._progress, self._seconds) as bar:
                worker.start()
                while wait([future], _SECONDS_BETWEEN_LOOKS).not_done:
                    bar.show(self.native.progress())
        except BaseException:
            self.native.cancel()
            wait([future], _SECONDS_TO_STOP)
            raise
        try:
            return future.result()
        except _core.InputError as error:
            raise _core.InputError(_in_python_words(str(error))) from None
