"""Where batches run: in local processes, on a ``concurrent.futures`` executor, or on Dask.

Sage is not thread-safe, and expects to be on the main thread. A batch that finds itself on any
other thread, as on a Dask worker, is therefore handed to that thread's sidecar process. The local
workers are no more than that: threads, each with its sidecar. A sidecar is also what lets a running
batch be cancelled: it is killed once the batch's *lifeline* is cut.
"""

import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import (
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from .._runtime import sidecar
from .._runtime.options import resolve_ncpus

#: A worker gives back what it has not begun by then, so that one hard item holds up no others.
SECONDS_PER_BATCH = 0.25

# Loading Sage takes seconds, so a few idle workers are worth their memory.
_MOST_WORKERS_KEPT = 4
_SECONDS_BETWEEN_HEAD_COUNTS = 5

#: The results for the first items of a batch, and the seconds that they took.
Harvest: TypeAlias = tuple[list[Any], float]


class Lifeline(NamedTuple):
    """What a running batch asks whether it is still wanted. It travels with the batch."""

    is_wanted: Callable[[], bool]

    def check(self) -> None:
        if not self.is_wanted():
            raise CancelledError


def run_batch(function: Callable[[Any], Any], batch: list[Any], line: Lifeline | None) -> Harvest:
    """This is the task that an executor gets."""
    if line is None and threading.current_thread() is threading.main_thread():
        return work_through(function, batch)
    harvest: Harvest = sidecar.call(f"{__name__}:work_through", function, batch, watch=line)
    return harvest


def work_through(function: Callable[[Any], Any], batch: list[Any]) -> Harvest:
    results, start = [], time.monotonic()
    for item in batch:
        results.append(function(item))
        if time.monotonic() - start > SECONDS_PER_BATCH:
            break
    return results, time.monotonic() - start


def is_death(error: BaseException) -> bool:
    """Tell whether a batch failed because its worker died, and the executor can go on."""
    dask = sys.modules.get("distributed")
    return isinstance(error, sidecar.SidecarDied) or (
        dask is not None and isinstance(error, dask.KilledWorker)
    )


class Workers:
    """An executor, and how many batches it can work on at a time."""

    def __init__(self, executor: Any, ncpus: int | None) -> None:
        self._width = resolve_ncpus(ncpus)
        self._client = None
        self._count_again = 0.0
        self._lifeline: Lifeline | None = None
        self._token: Any = None
        self._stopped = False
        if executor is None:
            executor = _Threads(self._width)
        elif hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        elif not hasattr(executor, "submit"):
            raise TypeError(
                "executor must be a concurrent.futures executor or a Dask client, "
                f"not {type(executor).__name__}; to set the number of processes use ncpus"
            )
        # Executors have no public way to say how large they are, or whose.
        if type(executor).__module__.startswith("distributed."):
            from .cluster import is_wanted, prepare

            prepare(executor._client)
            self._lifeline = Lifeline(is_wanted)
            self._client = executor._client if ncpus is None else None
        elif ncpus is None:
            self._width = getattr(executor, "_max_workers", self._width)
        self._executor = executor
        if isinstance(executor, _Threads | ThreadPoolExecutor):
            self._lifeline = Lifeline(lambda: not self._stopped)
        elif isinstance(executor, ProcessPoolExecutor):
            # Other processes on this machine can see a file go.
            self._token = tempfile.NamedTemporaryFile(prefix="spherecog-")  # noqa: SIM115
            self._lifeline = Lifeline(partial(os.path.exists, self._token.name))

    def width(self) -> int:
        """Return the number of workers, which on a cluster can change."""
        if self._client is not None and time.monotonic() > self._count_again:
            self._width = max(1, sum(self._client.nthreads().values()))
            self._count_again = time.monotonic() + _SECONDS_BETWEEN_HEAD_COUNTS
        return self._width

    def submit(self, function: Callable[[Any], Any], batch: list[Any]) -> Future[Harvest]:
        future: Future[Harvest] = self._executor.submit(run_batch, function, batch, self._lifeline)
        return future

    def stop(self) -> None:
        """Kill the batches that are running here. Those on Dask end when they are cancelled."""
        self._stopped = True
        if self._token is not None:
            self._token.close()
        if isinstance(self._executor, _Threads):
            self._executor.join()
            if self._width > _MOST_WORKERS_KEPT:
                sidecar.shut_down()


class _Threads(Executor):
    """Unlike ``ThreadPoolExecutor``, this lets Python exit while a census lies unfinished."""

    def __init__(self, count: int) -> None:
        self._seats = threading.Semaphore(count)
        self._threads: list[threading.Thread] = []

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        future: Future[Any] = Future()

        def work() -> None:
            with self._seats:
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(function(*arguments, **named))
                    except BaseException as error:
                        future.set_exception(error)

        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        self._threads = [thread, *filter(threading.Thread.is_alive, self._threads)]
        return future

    def join(self) -> None:
        if not sys.is_finalizing():
            for thread in self._threads:
                thread.join()
