"""Check the options that many functions share, and turn them into plain Python values."""

import math
import operator
import os
from typing import Any

from .sage import current_randstate

_MASK = 2**64 - 1


def check_integer(value: Any, name: str, least: int | None = None) -> int:
    """Return ``value`` as an ``int`` that is at least ``least``."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def _check_amount(value: Any, name: str) -> float:
    try:
        if isinstance(value, (str, bytes)):
            raise TypeError
        amount = float(value)
    except OverflowError:
        amount = math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a number, not {value!r}") from None
    if not amount >= 0:
        raise ValueError(f"{name} must be zero or positive, not {value}")
    return amount


def check_effort(effort: Any) -> float:
    """Return the effort as a float, which may be infinite."""
    return _check_amount(effort, "effort")


def check_timeout(timeout: Any) -> float | None:
    """Return the timeout in seconds, or ``None`` for none."""
    return None if timeout is None else _check_amount(timeout, "timeout")


def resolve_seed(seed: Any) -> int:
    """Return a seed of 64 bits, drawn from Sage's random state if none is given."""
    if seed is None:
        state = current_randstate()
        return int(state.c_random()) << 31 | int(state.c_random())
    return check_integer(seed, "seed") & _MASK


def derive(seed: int, *path: int) -> int:
    """Return the seed of an independent random stream, the one that ``path`` names."""
    for step in path:
        seed = (seed + (step + 1) * 0x9E3779B97F4A7C15) & _MASK
        seed = (seed ^ seed >> 32) * 0xD6E8FEB86659FD93 & _MASK
        seed ^= seed >> 29
    return seed


def resolve_ncpus(ncpus: Any) -> int:
    """Return the number of threads to use: by default, one for each core that we may run on."""
    if ncpus is not None:
        return check_integer(ncpus, "ncpus", 1)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
