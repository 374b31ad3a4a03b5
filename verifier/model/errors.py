"""The errors that users see, and how an exception in their own code becomes one."""

import sysconfig
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_NOT_THE_USERS = (_PACKAGE, *(Path(sysconfig.get_path(key)) for key in ("stdlib", "purelib")))


class InputError(Exception):
    """Bad input or usage, or an error in the user's encoding. Exit status 2."""


class NoSolutionError(InputError):
    """The instance has no solution, so a range of sizes or a search skips it."""


class LimitError(Exception):
    """The job is over a limit or was left unfinished. Exit status 3."""


class VerifierWarning(UserWarning):
    """Something was assumed or dropped, and the run went on."""


def warn(message: str) -> None:
    warnings.warn(message, VerifierWarning, stacklevel=2)


def unknown(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among the choices, with the nearest one."""
    from difflib import get_close_matches

    known = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(name).lower(), known, n=1)
    hint = f" Did you mean {known[close[0]]}?" if close else ""
    listed = f" Choose from: {', '.join(known.values())}." if known else " There are none."
    return InputError(f"unknown {kind} {name!r}.{hint}{listed}")


@cache
def is_users(path: str | Path) -> bool:
    """Whether a file or folder is neither ours nor that of Python or an installed library."""
    place = Path(path).resolve()
    installed = not {"site-packages", "dist-packages"}.isdisjoint(place.parts)
    return not installed and not any(place.is_relative_to(r.resolve()) for r in _NOT_THE_USERS)


def users_line(error: BaseException) -> str | None:
    """The innermost place in the user's own files through which the error passed."""
    frames = traceback.extract_tb(error.__traceback__)
    for frame in reversed(frames):
        is_compiled = frame.filename.endswith((".pyx", ".pxd", ".pxi"))  # named without a folder
        is_generated = frame.filename.startswith(("<frozen", "<string"))
        if is_users(frame.filename) and not (is_compiled or is_generated):
            return f"{frame.filename}, line {frame.lineno} ({frame.line})"
    return None


@contextmanager
def users_code(doing: Callable[[], str]) -> Iterator[None]:
    """Turn an exception into an InputError with the user's file and line, and no frame of ours."""
    try:
        yield
    except (InputError, LimitError, BrokenPipeError):
        raise
    except MemoryError:
        raise LimitError(f"out of memory while {doing()}") from None
    except (Exception, SystemExit) as error:  # a stray sys.exit(0) must not read as a pass
        place = users_line(error)
        prefix = f"{place}: " if place else ""
        raise InputError(f"{prefix}{type(error).__name__}: {error}, while {doing()}") from None
