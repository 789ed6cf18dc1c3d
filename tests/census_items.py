"""Items whose answers are known, and executors that show what a census does with them."""

import json
import os
import signal
import threading
import time
from concurrent.futures import Executor, Future
from itertools import combinations
from pathlib import Path
from unittest import mock

import psutil
import pytest

from sage_spherecog import recognize_all
from sage_spherecog._census import run, worker
from sage_spherecog._topology.groups import shortest, tietze


def polygon(n, first=0):
    return [[first + i, first + (i + 1) % n] for i in range(n)]


def join(K, L):
    return [[*a, *b] for a in K for b in L]


TORUS = [[i, (i + step) % 7, (i + 3) % 7] for i in range(7) for step in (1, 2)]
TETRAHEDRON = [list(face) for face in combinations(range(4), 3)]


def known(count):
    """Joins of two polygons, which are spheres, and suspended tori. The name is the answer."""
    for i in range(count):
        if i % 3:
            yield f"yes {i}", join(polygon(3 + i % 5), polygon(3 + i % 7, first=10))
        else:
            yield f"no {i}", join(TORUS, [[7], [8 + i]])


def assert_all_right(records, count):
    assert [record["name"] for record in records] == [name for name, _ in known(count)]
    assert all(record["answer"] == record["name"].split()[0] for record in records)


def write_known(path, count):
    path.write_text("".join(f"{name}={facets}\n" for name, facets in known(count)))
    return path


def read_records(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def wait_until(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.005)


class Here(Executor):
    """Work in the calling thread, and keep the batches."""

    def __init__(self):
        self.batches = []

    def submit(self, task, function, batch, watch):
        self.batches.append(batch)
        future = Future()
        future.set_result(task(function, batch, watch))
        return future

    @property
    def names(self):
        return {job.name for batch in self.batches for job in batch}


def recognize_or_die(job):
    """Stand in for a worker that runs out of memory: on one name always, on a file's name once."""
    if job.name == "fatal":
        os.kill(os.getpid(), signal.SIGKILL)
    if os.path.isabs(job.name) and os.path.exists(job.name):
        os.remove(job.name)
        os.kill(os.getpid(), signal.SIGKILL)
    return worker.recognize(job)


def recognize_or_hang(job):
    """On the name of a file that is not there, write this process's number into it, and hang."""
    if os.path.isabs(job.name) and not os.path.exists(job.name):
        Path(job.name + ".new").write_text(str(os.getpid()))
        os.rename(job.name + ".new", job.name)
        time.sleep(600)
    return worker.recognize(job)


def recognize_by_gap(job):
    """Leave to GAP the small groups that Tietze moves would finish."""
    with mock.patch.object(shortest, "simplify", lambda G, _, watch: tietze.simplify(G, 0, watch)):
        return worker.recognize(job)


def assert_cancelling_stops_the_work(executor, note, monkeypatch):
    """Interrupt a census whose one item would take ten minutes, and then run another."""

    def interrupt():
        wait_until(note.exists)
        os.kill(os.getpid(), signal.SIGINT)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "recognize", recognize_or_hang)
        threading.Thread(target=interrupt).start()
        list(recognize_all([(str(note), TETRAHEDRON)], executor=executor))
    wait_until(lambda: not psutil.pid_exists(int(note.read_text())), seconds=30)
    assert_all_right(list(recognize_all(known(3), executor=executor)), 3)
