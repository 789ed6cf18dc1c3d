"""Time and weigh a call in a process of its own, and print tables."""

import ctypes
import multiprocessing
import re
import statistics
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")


def isolated(function: Callable[[], Result], limit: float) -> Result | None:
    """Return ``function()`` from a forked process, or ``None`` after ``limit`` seconds."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(function()))
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else None
    finally:
        child.kill()
        child.join()


def on_each_core(function: Callable[[Any], Result], items: Iterable[Any]) -> Iterator[Result]:
    """Yield the results in order. For long runs on one core, which would else take an hour."""
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        yield from pool.map(function, items)


def timed(
    call: Callable[[], Result], clock: Callable[[], float] = time.perf_counter
) -> tuple[float, Result]:
    """Return the time of one call, and its result."""
    start = clock()
    result = call()
    return clock() - start, result


def seconds(prepare: Callable[[int], Any], call: Callable[[Any, int], Any], runs: int) -> float:
    """Return the median time of ``call(prepare(run), run)``. Each run has a fresh input."""
    times = []
    for run in range(runs):
        argument = prepare(run)
        start = time.perf_counter()
        call(argument, run)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def memory(field: str) -> int:
    """Return a figure in bytes from Linux: ``VmRSS`` for now, ``VmHWM`` for the peak."""
    found = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    assert found is not None
    return 1024 * int(found[1])


def forget_peak() -> int:
    """Reset the peak to the memory now in use, and return that."""
    # Else memory that was freed, but not given back, would be used again and not counted.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    return memory("VmRSS")


def duration(time: float | None) -> str:
    """Format seconds to three digits."""
    if time is None:
        return "over the limit"
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if time >= size:
            return f"{float(f'{time / size:.3g}'):g} {unit}"
    return f"{time * 1e6:.0f} µs"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
