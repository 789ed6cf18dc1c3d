"""A census on a real Dask scheduler and workers, all on the loopback address."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest
from census_items import (
    TETRAHEDRON,
    Here,
    assert_all_right,
    assert_cancelling_stops_the_work,
    known,
    read_records,
    recognize_by_gap,
    recognize_or_hang,
    wait_until,
    write_known,
)

from sage_spherecog import recognize_all
from sage_spherecog._census import run
from sage_spherecog._cli.main import main

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A client, and the processes of two workers."""
    folder = tmp_path_factory.mktemp("dask")
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(sys.path),
        "DASK_DISTRIBUTED__COMM__OFFLOAD": "500B",  # unpickle every task as a large one is
    }

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
        process = subprocess.Popen(command, env=environment)
        stack.callback(process.wait)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        contact = folder / "scheduler.json"
        start("scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        options = ["--no-nanny", "--nthreads", 1, "--local-directory", folder]
        workers = [start("worker", address, *options) for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield client, workers


def test_cancelling_stops_the_work(cluster, tmp_path, monkeypatch):
    assert_cancelling_stops_the_work(cluster[0], tmp_path / "pid", monkeypatch)


def test_a_worker_is_killed_midway(cluster, tmp_path, monkeypatch):
    client, workers = cluster
    note, out = tmp_path / "pid", tmp_path / "out.jsonl"

    def kill_the_worker_that_hangs():
        wait_until(note.exists)
        ancestors = {process.pid for process in psutil.Process(int(note.read_text())).parents()}
        (doomed,) = (worker for worker in workers if worker.pid in ancestors)
        doomed.kill()

    items = list(known(200))
    items.insert(100, (str(note), TETRAHEDRON))
    with monkeypatch.context() as patch, ThreadPoolExecutor(1) as thread:
        patch.setattr(run, "recognize", recognize_or_hang)
        killing = thread.submit(kill_the_worker_that_hangs)
        records = list(recognize_all(items, executor=client, output=out, seed=1))
        killing.result()
    assert len(client.nthreads()) == 1
    assert records == read_records(out) == list(recognize_all(items, executor=Here(), seed=1))
    assert records.pop(100)["answer"] == "yes"
    assert_all_right(records, 200)


def test_an_item_that_needs_gap(cluster, data, monkeypatch):
    monkeypatch.setattr(run, "recognize", recognize_by_gap)
    knotted = data / "library" / "triple_trefoil"
    options = {"algorithm": "fundamental_group", "certificate": True, "seed": 0}
    (record,) = recognize_all([("knotted", knotted)], executor=cluster[0].get_executor(), **options)
    assert record["answer"] == "yes"
    assert record["certificate"].trusts == ["GAP"]


def test_the_commands(cluster, tmp_path, capsys):
    source, out = str(write_known(tmp_path / "list.txt", 6)), str(tmp_path / "out.jsonl")
    scheduler = ["--scheduler", cluster[0].scheduler.address]
    assert main(["census", source, "-o", out, "--certificates", *scheduler]) == 0
    assert main(["verify", out, *scheduler]) == 0
    assert "6 verified" in capsys.readouterr().out
