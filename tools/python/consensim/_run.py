"""Runs a study on other threads, while this one shows progress and listens for Ctrl-C."""

import atexit
import json
import os
import shutil
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _native
from ._inputs import Inputs
from ._native import InputError
from ._plugins import Addition, load_script
from ._results import Results
from ._scenario import Translator

PathLike = str | os.PathLike[str]

# By result folder: the end of an interrupted step, which holds the folder's lock until then.
_winding_down: dict[Path, threading.Event] = {}


def run(
    scenario: Mapping[str, Any] | PathLike,
    *,
    out: PathLike | None = None,
    jobs: int | None = None,
    plugins: Iterable[PathLike | Addition] = (),
    progress: bool = True,
    time_limit: float | str | None = None,
) -> Results:
    """Runs a scenario: a dict, which may hold graphs, arrays, methods and costs, or a JSON file.

    `out` is a folder for the result files, whose finished runs are reused. `jobs` is the number of
    threads, by default one for each core. `plugins` are methods, costs, Python files or shared
    libraries, whose names the scenario may then use. After `time_limit`, in seconds or as text
    such as "2min", the study stops with provisional results, and the same `out` goes on from there.

    Bad input raises an InputError. A run that fails gives a warning, and the status "failed".
    """
    folder = Path(tempfile.mkdtemp(prefix="consensim-") if out is None else out).resolve()
    if folder in _winding_down:
        _wait_for(_winding_down[folder])
    claim = _native.Claim(folder)
    inputs = Inputs(folder)
    started, keep = False, out is not None
    try:
        job, file, tree, calls_python = _prepare(scenario, plugins, inputs)
        if time_limit is not None:
            job.limit_time(json.dumps(time_limit if isinstance(time_limit, str)
                                      else float(time_limit)))
        status = (lambda: inputs.in_own_words(job.progress())) if progress else None

        def interrupt(ended: threading.Event) -> None:
            job.stop()
            if started:
                _winding_down[folder] = ended
            if calls_python:
                atexit.register(_wait_at_exit, ended)
            # Runs notice at once. Reading a file or finding an optimum is left to end on its own.
            ended.wait(0.8)

        _warn(_watch(lambda: job.check(file, tree), status, interrupt), inputs)
        started = True
        threads = _native.default_jobs() if jobs is None else jobs
        notes = _watch(lambda: job.run(claim, threads), status, interrupt)
        if job.was_stopped():
            keep = True
            notes[-1] += f"; these results are provisional, and out={str(folder)!r} goes on"
            results = Results(folder, part="unfinished")
        else:
            _make_movable(inputs)
            results = Results(folder, kept=keep)
    except InputError as error:
        raise InputError(inputs.in_own_words(str(error))) from error.__cause__
    except KeyboardInterrupt:
        if started:
            keep = True
            print(f"consensim: interrupted; finished runs are kept, and out={str(folder)!r} "
                  "goes on from them", file=sys.stderr)
        raise
    finally:
        if not keep:
            shutil.rmtree(folder, ignore_errors=True)
        elif not started:
            inputs.withdraw()
            claim.withdraw()
        claim.release()
    _warn(notes, inputs)
    return results


def _wait_for(ended: threading.Event) -> None:
    if not ended.is_set():
        print("consensim: waiting for the interrupted step to end", file=sys.stderr, flush=True)
        ended.wait()


def _wait_at_exit(ended: threading.Event) -> None:
    """Python would abort if it shut down while one of the library's threads ran its code."""
    try:
        _wait_for(ended)
    except KeyboardInterrupt:
        sys.stdout.flush()
        os._exit(130)


def _prepare(
    scenario: Mapping[str, Any] | PathLike, plugins: Iterable[PathLike | Addition], inputs: Inputs
) -> tuple[_native.Job, Path | None, str, bool]:
    translator = Translator(inputs)
    libraries = []
    for plugin in [plugins] if isinstance(plugins, str | os.PathLike | Addition) else plugins:
        if not isinstance(plugin, str | os.PathLike):
            translator.add(plugin)
        elif Path(plugin).suffix == ".py":
            for addition in _defined_in(Path(plugin)):
                translator.add(addition)
        else:
            libraries.append(Path(plugin))
    file, tree = None, {}
    if isinstance(scenario, Mapping):
        tree = _with_defaults(translator.scenario(scenario))
    else:
        file = Path(scenario)
    additions = translator.additions.values()
    return _native.Job(libraries, additions), file, json.dumps(tree), bool(additions)


def _defined_in(script: Path) -> list[Addition]:
    try:
        return load_script(script)
    except InputError as error:
        raise InputError(f"{script}: {error}") from error.__cause__


def _with_defaults(tree: dict[str, Any]) -> dict[str, Any]:
    """A dict has no file to be named after, and its results include the estimates."""
    keys = {key.lower(): key for key in tree}
    if "name" not in keys:
        tree["name"] = "study"
    record = tree.setdefault(keys.get("record", "record"), {})
    if isinstance(record, dict) and "estimates" not in map(str.lower, record):
        record["estimates"] = True
    return tree


def _make_movable(inputs: Inputs) -> None:
    """Paths in a scenario start at its own folder, so the inputs can travel with it."""
    file = inputs.folder.with_name("scenario.json")
    start = json.dumps(f"{inputs.folder}/", ensure_ascii=False).removesuffix('"')
    draft = file.with_suffix(".draft")
    draft.write_text(file.read_text("utf-8").replace(start, '"inputs/'), "utf-8")
    draft.replace(file)


def _warn(notes: list[str], inputs: Inputs) -> None:
    for note in notes:
        warnings.warn(inputs.in_own_words(note), stacklevel=3)


def _watch(
    step: Callable[[], list[str]],
    status: Callable[[], str] | None,
    interrupt: Callable[[threading.Event], None],
) -> list[str]:
    """Only Python's main thread hears Ctrl-C, and only while it is not inside the library."""
    notes: list[str] = []
    faults: list[BaseException] = []
    ended = threading.Event()

    def work() -> None:
        try:
            notes.extend(step())
        except BaseException as fault:
            faults.append(fault)
        ended.set()

    line = _ProgressLine()
    try:
        threading.Thread(target=work, name="consensim", daemon=True).start()
        while not ended.wait(0.1):
            if status:
                line.show(status())
    except BaseException:
        interrupt(ended)
        raise
    finally:
        line.wipe()
    if faults:
        raise faults[0]
    return notes


class _ProgressLine:
    """A line that is rewritten in a terminal or a notebook, or now and then a new one in a log."""

    def __init__(self) -> None:
        self.in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
        self.pause = 0.3 if self.in_place else 5
        self.start = self.shown = time.monotonic()
        self.width = 0

    def show(self, text: str) -> None:
        now = time.monotonic()
        if now - self.shown < self.pause:
            return
        self.shown = now
        text += f" ({now - self.start:.0f} s)"
        if self.in_place:
            self.width = max(self.width, len(text))
            print(f"\r{text:{self.width}}", end="", file=sys.stderr, flush=True)
        else:
            print(text, file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self.width > 0:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
