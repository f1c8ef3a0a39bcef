"""Compile the kernel with Numba, when that pays, and keep the machine code for later runs.

Loading it takes about half a second, so a search runs interpreted until it has lost that much.
Compiling takes several seconds, once for each installation, and no time limit counts them.
"""

import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from inspect import isfunction
from os import environ
from pathlib import Path
from platform import machine
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from toss_neo import rounding
from toss_neo.clock import Clock
from toss_neo.progress import progress
from toss_neo.solvers.kernel import bounds, rules, search, words
from toss_neo.solvers.kernel.model import Model, State, pack, start

Advance = Callable[[Model, State, int, int], int]

_lock = threading.Lock()
_loading: threading.Thread | None = None
_compiled: Advance | None = None


def compiled() -> Advance | None:
    """The compiled `search.advance`, if it has been loaded."""
    return _compiled


def wait_for_compiled(clock: Clock) -> None:
    """Load it. The clock stands still if it has to be compiled first."""
    global _loading
    first_time = not _marker().exists()
    with _lock:
        if _loading is None:
            _loading = threading.Thread(target=load, name="toss-kernel", daemon=first_time)
            _loading.start()
    with progress("Compiling the search, once") if first_time else nullcontext():
        while _loading.is_alive():
            with clock.paused() if first_time else nullcontext():
                _loading.join(0.01)
            clock.check()


def compile_once() -> None:
    """Have the machine code on disk. Another process makes it, so this one can end at any time."""
    if not _marker().exists():
        code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import _build; _build()"
        with suppress(OSError):
            quiet: Any = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
            subprocess.run([sys.executable, "-c", code], check=False, **quiet)


def load() -> None:
    """Make `compiled` give the machine code. Where Numba cannot run, it stays interpreted."""
    global _compiled
    compile_once()
    with suppress(ImportError, OSError):
        _compiled = _compiled or _build()


@cache
def _build() -> Advance:
    import numba
    from numba.cpython.unsafe.numbers import trailing_zeros
    from numba.extending import intrinsic, overload, register_jitable

    def population(typing: Any, word: Any) -> Any:
        return numba.int64(word), lambda context, builder, signature, given: builder.ctpop(given[0])

    # With no runtime, passing an array counts no references. Nothing here allocates.
    plain: Any = {"_nrt": False, "error_model": "numpy"}
    ones: Any = intrinsic(population)
    zeros: Any = trailing_zeros
    overload(words.ones, jit_options=plain)(lambda word: lambda word: ones(word))
    overload(words.lowest, jit_options=plain)(lambda word: lambda word: np.int64(zeros(word)))
    register_jitable(**plain)(rounding.margin)
    for module in (words, rules, bounds, search):
        for function in filter(isfunction, vars(module).values()):
            if function.__module__ == module.__name__ and function not in (
                words.ones,
                words.lowest,
            ):
                register_jitable(**plain)(function)

    # Numba would notice a change to one file only, so the folder is named after them all.
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_marker().parent)
    try:
        advance = numba.njit(search.advance, nogil=True, **plain)
        with suppress(RuntimeError):  # No folder can be written to.
            advance.enable_caching()
    finally:
        config.CACHE_DIR = usual
    advance(*_example(), 0, 0)
    with suppress(OSError):
        _marker().touch()
    return advance  # type: ignore[no-any-return]


def _example() -> tuple[Model, State]:
    none, matrix = np.zeros(0, np.int64), pack(np.zeros((0, 1), bool))
    amounts = none.reshape(0, 1)
    alpha = np.zeros(1, np.int64)
    model = Model(
        1, 0, False, alpha, matrix, matrix, matrix, none, none, amounts, none, none / 1, 0
    )
    return model, start(model, none, np.ones(1, bool), 0)


@cache
def _marker() -> Path:
    """A file that exists once the kernel has been compiled for this installation."""
    digest = sha256(f"{sys.version} {machine()} {version('numba')}".encode())
    for file in sorted([*Path(__file__).parent.glob("*.py"), Path(rounding.__file__)]):
        digest.update(f"{file} {file.stat().st_mtime}".encode() + file.read_bytes())
    folder = Path(environ.get("TOSS_CACHE") or user_cache_path("toss-neo")).expanduser()
    return folder / "kernel" / digest.hexdigest()[:16] / "compiled"
