"""Send a stream of tasks to workers in batches, and give them back in order.

Batches grow until each keeps a worker busy for a fraction of a second. If a worker dies, the tasks
of its batch are sent again one by one, so that only the task that kills workers is given up.
"""

import queue
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Future
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from .executors import SECONDS_PER_BATCH, Harvest, Workers, is_death

_MOST_DEATHS = 3
_MOST_TASKS_PER_BATCH = 2000
_MOST_BYTES_PER_BATCH = 2**22
_MOST_BYTES_AHEAD = 2**28  # of the tasks that wait for an earlier one to finish
_BYTES_PER_TASK = 1000
_SECONDS_TO_FILL = 0.1


@dataclass(slots=True)
class Task:
    """The argument of one call. A task that has its result from the start is never sent."""

    argument: Any = None
    size: int = 0
    result: Any = None
    deaths: int = 0


T = TypeVar("T", bound=Task)


class Dispatcher(Generic[T]):
    """Apply ``function``, which workers import by name, to the argument of each task.

    ``finished`` hears of tasks as soon as they have a result, in any order. ``give_up`` makes the
    result of a task from the last death that it caused.
    """

    def __init__(
        self,
        tasks: Iterator[T],
        function: Callable[[Any], Any],
        workers: Workers,
        *,
        finished: Callable[[list[T]], None],
        give_up: Callable[[T, str], Any],
    ) -> None:
        self._tasks: Iterator[T] | None = tasks
        self._function, self._workers = function, workers
        self._finished, self._give_up = finished, give_up
        self._window: deque[T] = deque()  # read, but not yet given back
        self._unsent: deque[T] = deque()
        self._sent: dict[Future[Harvest], list[T]] = {}
        self._arrivals: queue.SimpleQueue[Future[Harvest]] = queue.SimpleQueue()
        self._bytes_ahead = 0
        self._batch_size = 1
        self._input_error: Exception | None = None

    def in_order(self) -> Generator[T, None, None]:
        try:
            while self._window or self._tasks is not None:
                if self._has_room():
                    self._read()
                    self._send()
                while not self._arrivals.empty():
                    self._receive(self._arrivals.get())
                if not self._can_give() and not self._can_send() and self._sent:
                    self._wait()
                while self._can_give():
                    task = self._window.popleft()
                    self._bytes_ahead -= task.size + _BYTES_PER_TASK
                    yield task
        finally:
            for future in self._sent:
                future.cancel()
            self._workers.stop()
        if self._input_error is not None:
            raise self._input_error

    def _has_room(self) -> bool:
        # With a second batch at hand, a worker need not wait for us.
        return len(self._sent) < 2 * self._workers.width()

    def _can_give(self) -> bool:
        return bool(self._window) and self._window[0].result is not None

    def _can_read(self) -> bool:
        crowded = self._bytes_ahead > _MOST_BYTES_AHEAD and len(self._window) > 1
        return self._tasks is not None and not crowded

    def _can_send(self) -> bool:
        return self._has_room() and (bool(self._unsent) or self._can_read())

    def _read(self) -> None:
        end = time.monotonic() + _SECONDS_TO_FILL
        while self._tasks is not None and self._can_read() and len(self._unsent) < self._batch_size:
            try:
                task = next(self._tasks)
            except Exception as error:
                # What is under way is finished first.
                self._input_error = None if isinstance(error, StopIteration) else error
                self._tasks = None
                return
            self._window.append(task)
            self._bytes_ahead += task.size + _BYTES_PER_TASK
            if task.result is None:
                self._unsent.append(task)
            if self._can_give() or time.monotonic() > end:
                return

    def _send(self) -> None:
        if not self._unsent:
            return
        batch = [self._unsent.popleft()]
        size = batch[0].size
        while self._unsent and len(batch) < self._batch_size and size < _MOST_BYTES_PER_BATCH:
            if batch[0].deaths or self._unsent[0].deaths:
                break
            batch.append(self._unsent.popleft())
            size += batch[-1].size
        try:
            future = self._workers.submit(self._function, [task.argument for task in batch])
        except BrokenExecutor as error:
            raise _broken(error) from error
        self._sent[future] = batch
        future.add_done_callback(self._arrivals.put)

    def _wait(self) -> None:
        try:
            # Not for ever: a cluster may grow meanwhile.
            future = self._arrivals.get(timeout=0.5)
        except queue.Empty:
            return
        self._receive(future)

    def _receive(self, future: Future[Harvest]) -> None:
        batch = self._sent.pop(future)
        error = RuntimeError("a batch was cancelled") if future.cancelled() else future.exception()
        if error is None:
            results, seconds = future.result()
            self._unsent.extendleft(reversed(batch[len(results) :]))
            fitting = int(len(results) * SECONDS_PER_BATCH / max(seconds, 1e-6))
            self._batch_size = max(1, min(fitting, 4 * self._batch_size, _MOST_TASKS_PER_BATCH))
            self._settle(batch[: len(results)], results)
        elif is_death(error):
            for task in batch:
                task.deaths += 1
            self._unsent.extendleft(task for task in batch[::-1] if task.deaths < _MOST_DEATHS)
            lost = [task for task in batch if task.deaths >= _MOST_DEATHS]
            cause = f"{_MOST_DEATHS} workers died on this item; the last time, {error}"
            self._settle(lost, [self._give_up(task, cause) for task in lost])
        else:
            raise _broken(error) from error

    def _settle(self, tasks: list[T], results: list[Any]) -> None:
        for task, result in zip(tasks, results, strict=True):
            task.result = result
            if isinstance(result, bytes):
                task.size += len(result)
                self._bytes_ahead += len(result)
        self._finished(tasks)


def _broken(error: BaseException) -> BrokenExecutor:
    return BrokenExecutor(
        f"the workers cannot go on ({type(error).__name__}: {error}). "
        "What is in the output file is safe, and the same run resumes"
    )
