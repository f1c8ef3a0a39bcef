"""Compile the kernel with Numba, when that pays, and keep the machine code for later runs.

Loading it takes about half a second, so a search runs interpreted until it has lost that much.
Compiling takes several seconds, once for each installation, and no time limit counts them.
"""

import shutil
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from inspect import isfunction
from pathlib import Path
from platform import machine
from typing import Any

import numpy as np

from toss_neo import arithmetic
from toss_neo.clock import Clock
from toss_neo.errors import TossWarning
from toss_neo.folders import cache_folder
from toss_neo.progress import progress
from toss_neo.solvers.kernel import bit_rows, bounds, propagators, search
from toss_neo.solvers.kernel.model import Model, State, pack, start

Advance = Callable[[Model, State, int, int], int]

_CHECKSUM = "sha256"

_lock = threading.Lock()
_loading: threading.Thread | None = None
_compiled: Advance | None = None


def compiled() -> Advance | None:
    """The compiled `search.advance`, if it has been loaded."""
    return _compiled


def wait_for_compiled(clock: Clock) -> None:
    """Load it. The clock stands still if it has to be compiled first."""
    global _loading
    if _loading and not _loading.is_alive():
        return
    first_time = not _is_intact()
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
    if _is_intact():
        return
    from filelock import FileLock

    code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import _save; _save()"
    quiet: Any = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.DEVNULL)
    with suppress(OSError), FileLock(f"{_folder()}.lock"):
        if not _is_intact():
            shutil.rmtree(_folder(), ignore_errors=True)
            subprocess.run([sys.executable, "-c", code], check=False, **quiet)


def load() -> None:
    """Make `compiled` give the machine code. Where Numba cannot make it, it stays interpreted."""
    global _compiled
    compile_once()
    try:
        _compiled = _compiled or _build(cached=_is_intact())
    except Exception as error:  # Numba and LLVM fail in many ways, and none should end a search.
        message = f"Numba cannot compile the search ({error!r:.200}), so hard queries are slower."
        warnings.warn(message, TossWarning, stacklevel=1)


def _save() -> None:
    _build(cached=True)
    (_folder() / _CHECKSUM).write_text(_checksum())


def _is_intact() -> bool:
    """Whether the files are as they were written. Damaged machine code could do anything."""
    try:
        return (_folder() / _CHECKSUM).read_bytes() == _checksum().encode()
    except OSError:
        return False


def _checksum() -> str:
    files = sorted(_folder().rglob("*.nb[ci]"))
    return sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


@cache
def _build(*, cached: bool) -> Advance:
    import numba
    from numba.extending import intrinsic, overload, register_jitable

    config: Any = numba.config
    if config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")

    def population(typing: Any, word: Any) -> Any:
        return numba.int64(word), lambda context, builder, signature, given: builder.ctpop(given[0])

    def trailing_zeros(typing: Any, word: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
            return builder.cttz(given[0], context.get_constant(numba.boolean, 0))

        return numba.int64(word), generate

    # With no runtime, passing an array counts no references. Nothing here allocates.
    # Numba does not document `_nrt`, which is why pyproject.toml caps its version.
    plain: Any = {"_nrt": False, "error_model": "numpy"}
    ones: Any = intrinsic(population)
    zeros: Any = intrinsic(trailing_zeros)
    overload(bit_rows.ones, jit_options=plain)(lambda word: lambda word: ones(word))
    overload(bit_rows.lowest, jit_options=plain)(lambda word: lambda word: zeros(word))
    register_jitable(**plain)(arithmetic.margin)
    for module in (bit_rows, propagators, bounds, search):
        for function in filter(isfunction, vars(module).values()):
            if function.__module__ == module.__name__ and function not in (
                bit_rows.ones,
                bit_rows.lowest,
            ):
                register_jitable(**plain)(function)

    # Numba would notice a change to one file only, so the folder is named after them all.
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_folder())
    try:
        advance = numba.njit(search.advance, nogil=True, cache=cached, **plain)
    finally:
        config.CACHE_DIR = usual
    advance(*_example(), 0, 0)
    return advance  # type: ignore[no-any-return]


def _example() -> tuple[Model, State]:
    none, matrix = np.zeros(0, np.int64), pack(np.zeros((0, 1), bool))
    amounts = none.reshape(0, 1)
    alpha = np.zeros(1, np.int64)
    model = Model(1, 0, False, alpha, matrix, matrix, matrix, none, none, amounts, none, none / 1)
    return model, start(model, none, np.ones(1, bool), 0)


@cache
def _folder() -> Path:
    """Where the machine code of this installation is kept."""
    digest = sha256(f"{sys.version} {machine()} {version('numba')}".encode())
    for file in sorted([*Path(__file__).parent.glob("*.py"), Path(arithmetic.__file__)]):
        digest.update(f"{file} {file.stat().st_mtime}".encode() + file.read_bytes())
    return cache_folder() / "kernel" / digest.hexdigest()[:16]
