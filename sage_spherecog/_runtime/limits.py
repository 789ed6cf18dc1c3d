"""Refuse work that cannot fit, before it starts."""

import gc
import math
import operator
from collections.abc import Iterator
from contextlib import contextmanager

from .free_memory import free_bytes

#: The kernels name faces by 32-bit integers.
MAX_INDEX = 2**31 - 1

_SHARE_OF_AVAILABLE = 0.8
# Asking the system takes longer than deciding a small complex.
_ALWAYS_AVAILABLE = 2**24

_chosen_limit: int | None = None


class TooLargeError(MemoryError):
    r"""
    Raised instead of starting work that would not fit in :func:`memory_limit`.

    The recognisers do not let a step's refusal through: they skip that step.

    EXAMPLES::

        sage: from sage_spherecog import PackedComplex
        sage: PackedComplex([range(201)]).f_vector()
        Traceback (most recent call last):
        ...
        TooLargeError: ...
    """


def memory_limit() -> int:
    r"""
    Return the number of bytes that one step may use.

    Unless :func:`set_memory_limit` has fixed it, this is 80% of the memory that is available now:
    on the machine, under ``ulimit``, and in the control groups of a container or a batch job.

    EXAMPLES::

        sage: from sage_spherecog import memory_limit
        sage: memory_limit() > 10^6
        True
    """
    if _chosen_limit is not None:
        return _chosen_limit
    return int(_SHARE_OF_AVAILABLE * free_bytes())


def set_memory_limit(limit: int | None) -> None:
    r"""
    Let one step use at most ``limit`` bytes; with ``None``, follow the available memory again.

    EXAMPLES::

        sage: from sage_spherecog import memory_limit, set_memory_limit
        sage: set_memory_limit(2 * 10^9)
        sage: memory_limit()
        2000000000
        sage: set_memory_limit(None)
    """
    global _chosen_limit
    if limit is not None:
        try:
            limit = operator.index(limit)
        except TypeError:
            raise TypeError(
                f"the memory limit must be a whole number of bytes or None, not {limit!r}"
            ) from None
        if limit <= 0:
            raise ValueError(f"the memory limit must be positive, not {limit}")
    _chosen_limit = limit


def require(nbytes: float, what: str) -> None:
    """Raise :class:`TooLargeError` unless ``nbytes`` more bytes, needed for ``what``, fit."""
    if _chosen_limit is None and nbytes <= _ALWAYS_AVAILABLE:
        return
    limit = memory_limit()
    if nbytes > limit:
        raise TooLargeError(
            f"{what} would take at least {_in_units(nbytes)}, and the limit is {_in_units(limit)}; "
            "sage_spherecog.set_memory_limit changes it"
        )


def require_index(count: int, what: str) -> None:
    """Raise :class:`TooLargeError` unless ``count`` things, called ``what``, can be numbered."""
    if count > MAX_INDEX:
        raise TooLargeError(f"there would be {count:,} {what}, and the limit is {MAX_INDEX:,}")


def _in_units(nbytes: float) -> str:
    if nbytes >= 10**15:
        return f"10^{int(math.log10(nbytes))} bytes"
    for unit, size in (("TB", 10**12), ("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if nbytes >= size:
            return f"{nbytes / size:.1f} {unit}"
    return f"{int(nbytes)} bytes"


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """A proof or a file is millions of small lists in no cycle, which gc would keep visiting."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
