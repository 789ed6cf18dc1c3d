"""Run a function in a child process that can be killed.

GAP, Regina and large Smith forms cannot be interrupted from another thread, and may crash. In a
*sidecar* they can harm nothing. Sidecars are started on demand, one for each concurrent caller,
and kept for the next call, since loading Sage takes seconds.
"""

from __future__ import annotations

import atexit
import importlib.util
import os
from collections import deque
from typing import Any

from ..._kernels.watch import Watch
from ..threads import take
from .process import Checkable, Sidecar, SidecarDied, SidecarError, running

__all__ = ["SidecarDied", "SidecarError", "call", "shut_down"]

# Keyed by ``standalone``. A deque needs no lock, which a fork might copy while it is held.
_idle: dict[bool, deque[Sidecar]] = {False: deque(), True: deque()}


def call(
    target: str, *arguments: Any, watch: Checkable | None = None, standalone: bool = False
) -> Any:
    """Return ``function(*arguments)``, computed in a sidecar, for ``target = "module:function"``.

    Arguments, results and exceptions travel as pickles. If ``watch.check()`` raises, or Ctrl-C
    is pressed, the sidecar is killed. If it dies by itself, :class:`SidecarDied` is raised.

    A ``standalone`` module imports neither Sage nor this package. It is loaded from its file,
    into a sidecar that starts ten times sooner.
    """
    module, function = target.split(":")
    request = (module, _file_of(module) if standalone else None, function, arguments)
    watch = watch or Watch()
    watch.check()
    sidecar = _idle_or_new(standalone)
    try:
        succeeded, value = sidecar.exchange(request, watch)
    except BaseException:
        sidecar.stop()
        raise
    _idle[standalone].appendleft(sidecar)
    if not succeeded:
        raise value
    return value


def shut_down() -> None:
    """Stop the sidecars that are not at work."""
    for pool in _idle.values():
        while (sidecar := take(pool)) is not None:
            sidecar.stop()


def _file_of(module: str) -> str:
    specification = importlib.util.find_spec(module)
    if specification is None or specification.origin is None:
        raise ModuleNotFoundError(f"No module named {module!r}")
    return specification.origin


def _idle_or_new(standalone: bool) -> Sidecar:
    while (sidecar := take(_idle[standalone])) is not None:
        if sidecar.is_waiting():
            return sidecar
        sidecar.stop()
    return Sidecar()


def _disown_after_fork() -> None:
    for pool in _idle.values():
        pool.clear()
    for sidecar in list(running):
        sidecar.disown()


atexit.register(shut_down)
os.register_at_fork(after_in_child=_disown_after_fork)
