"""Where batches run: in local processes, on a ``concurrent.futures`` executor, or on Dask.

Sage is not thread-safe, and expects to be on the main thread. A batch that finds itself on any
other thread, as on a Dask worker, is therefore handed to that thread's sidecar process. The local
workers are no more than that: threads, each with its sidecar.
"""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeAlias

from .._kernels.watch import Watch
from .._runtime import sidecar
from .._runtime.options import resolve_ncpus

#: A worker gives back what it has not begun by then, so that one hard item holds up no others.
SECONDS_PER_BATCH = 0.25

# Loading Sage takes seconds, so a few idle workers are worth their memory.
_MOST_WORKERS_KEPT = 4
_SECONDS_BETWEEN_HEAD_COUNTS = 5

#: The results for the first items of a batch, and the seconds that they took.
Harvest: TypeAlias = tuple[list[Any], float]


def run_batch(function: Callable[[Any], Any], batch: list[Any], watch: Watch | None) -> Harvest:
    """This is the task that an executor gets."""
    if threading.current_thread() is threading.main_thread():
        return work_through(function, batch)
    harvest: Harvest = sidecar.call(f"{__name__}:work_through", function, batch, watch=watch)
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
            from .cluster import prepare

            prepare(executor._client)
            self._client = executor._client if ncpus is None else None
        elif ncpus is None:
            self._width = getattr(executor, "_max_workers", self._width)
        self._executor = executor
        self._watch = Watch() if isinstance(executor, _Threads | ThreadPoolExecutor) else None

    def width(self) -> int:
        """Return the number of workers, which on a cluster can change."""
        if self._client is not None and time.monotonic() > self._count_again:
            self._width = max(1, sum(self._client.nthreads().values()))
            self._count_again = time.monotonic() + _SECONDS_BETWEEN_HEAD_COUNTS
        return self._width

    def submit(self, function: Callable[[Any], Any], batch: list[Any]) -> Future[Harvest]:
        future: Future[Harvest] = self._executor.submit(run_batch, function, batch, self._watch)
        return future

    def stop(self) -> None:
        """Kill the batches that are running, if they are ours to kill."""
        if self._watch is not None:
            self._watch.cancel()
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
