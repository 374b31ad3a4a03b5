"""The one way in which a function is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile with numba, free of the GIL, and cached on disk wherever a folder can be written."""
    import numba

    try:
        return cast(F, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # a read-only install with no home folder
        return cast(F, numba.njit(nogil=True)(function))
