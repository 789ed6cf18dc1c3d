"""Run kernels side by side. No other module starts a thread for them."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from .._kernels.watch import OutOfTime, Watch

Job = TypeVar("Job")
Result = TypeVar("Result")


def spread(
    function: Callable[[Job], Result], jobs: Sequence[Job], ncpus: int, watch: Watch
) -> list[Result]:
    """Return ``[function(job) for job in jobs]``, computed by the caller and ``ncpus - 1`` threads.

    ``function`` must check ``watch``. If a job fails or the user interrupts, the watch stops the
    other jobs, and none outlives the call.
    """
    if ncpus == 1 or len(jobs) <= 1:
        return [function(job) for job in jobs]
    waiting = deque(enumerate(jobs))
    results: dict[int, Result] = {}
    errors: list[BaseException] = []

    def fail(error: BaseException) -> None:
        errors.append(error)
        waiting.clear()
        watch.cancel()

    def work(busy: threading.Lock) -> None:
        with busy:
            try:
                while (taken := take(waiting)) is not None:
                    results[taken[0]] = function(taken[1])
            except BaseException as error:
                fail(error)

    # Unlike joining a thread, waiting for its lock is safe when Ctrl-C falls into `start`.
    own, *others = [threading.Lock() for _ in range(min(ncpus, len(jobs)))]
    try:
        for busy in others:
            threading.Thread(target=work, args=(busy,), name="spherecog", daemon=True).start()
        work(own)
        _wait_for(others)
    except BaseException as error:
        fail(error)
        _wait_for(others)
    if errors:
        watch.resume()
        # The others only report that they were stopped.
        raise next((error for error in errors if not isinstance(error, OutOfTime)), errors[0])
    return [results[i] for i in range(len(jobs))]


def take(waiting: deque[Job]) -> Job | None:
    """Return the first item, atomically, if there is one."""
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _wait_for(locks: list[threading.Lock]) -> None:
    for lock in locks:
        with lock:
            pass


def per_thread(make: Callable[[], Result]) -> Callable[[], AbstractContextManager[Result]]:
    """Return a lender of work spaces, which calls ``make`` only when all are in use."""
    idle: list[Result] = []

    @contextmanager
    def lend() -> Iterator[Result]:
        try:
            space = idle.pop()
        except IndexError:
            space = make()
        yield space
        idle.append(space)

    return lend
