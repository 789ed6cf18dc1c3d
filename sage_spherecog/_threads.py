"""Run kernels side by side. No other module starts a thread for them."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from ._kernels.watch import Watch

Job = TypeVar("Job")
Result = TypeVar("Result")

_SECONDS_BETWEEN_CHECKS = 0.05


def spread(
    function: Callable[[Job], Result], jobs: Sequence[Job], ncpus: int, watch: Watch
) -> list[Result]:
    """Return ``[function(job) for job in jobs]``, computed on up to ``ncpus`` threads.

    ``function`` must check ``watch``. If a job fails or the user interrupts, the watch stops the
    other jobs, and no thread outlives the call.
    """
    if ncpus == 1 or len(jobs) <= 1:
        return [function(job) for job in jobs]
    pool = ThreadPoolExecutor(min(ncpus, len(jobs)), thread_name_prefix="spherecog")
    try:
        futures = [pool.submit(function, job) for job in jobs]
        pending = set(futures)
        while pending:
            done, pending = wait(pending, _SECONDS_BETWEEN_CHECKS, FIRST_EXCEPTION)
            for future in done:
                future.result()
    except BaseException:
        watch.cancel()
        pool.shutdown(cancel_futures=True)
        watch.resume()
        raise
    pool.shutdown()
    return [future.result() for future in futures]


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
