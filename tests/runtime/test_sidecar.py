"""The child process that runs GAP and Regina: it answers, it can be killed, it never lingers."""

import os
import pathlib
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from sage_spherecog._runtime import sidecar


@pytest.fixture(autouse=True)
def _jobs_on_the_path(monkeypatch):
    monkeypatch.syspath_prepend(str(pathlib.Path(__file__).parents[1]))


def run(function, *arguments, watch=None):
    return sidecar.call(f"sidecar_jobs:{function}", *arguments, watch=watch, standalone=True)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_started(pid_file):
    return pid_file.exists() and pid_file.read_text().endswith("\n")


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


class StopOnceStarted:
    def __init__(self, pid_file):
        self.pid_file = pid_file

    def check(self):
        if has_started(self.pid_file):
            raise InterruptedError


def test_one_light_process_serves_call_after_call():
    assert run("pid") == run("pid") != os.getpid()
    assert not run("has_sage")


def test_large_values_travel_both_ways():
    data = bytes(range(256)) * 40_000
    assert run("echo", data) == data


def test_exceptions_come_back_and_the_process_stays():
    before = run("pid")
    with pytest.raises(ZeroDivisionError):
        run("divide", 1, 0)
    with pytest.raises(RuntimeError, match="ValueError"):
        run("raise_unpicklable")
    assert run("pid") == before


def test_a_watch_kills_a_busy_sidecar(tmp_path):
    pid_file = tmp_path / "pid"
    with pytest.raises(InterruptedError):
        run("spin", pid_file, watch=StopOnceStarted(pid_file))
    assert is_gone(int(pid_file.read_text()))
    assert run("echo", 1) == 1


def test_ctrl_c_kills_a_busy_sidecar(tmp_path):
    pid_file = tmp_path / "pid"

    def press():
        eventually(lambda: has_started(pid_file))
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press).start()
    with pytest.raises(KeyboardInterrupt):
        run("spin", pid_file)
    assert is_gone(int(pid_file.read_text()))
    assert run("echo", 1) == 1


def test_a_crash_is_an_exception_that_names_the_cause():
    with pytest.raises(sidecar.SidecarDied, match=r"signal 15.*last words"):
        run("crash", 15)
    assert run("echo", 1) == 1


def test_a_sidecar_that_died_while_idle_is_replaced():
    victim = run("pid")
    os.kill(victim, signal.SIGKILL)
    eventually(lambda: not sidecar._idle[True][-1].is_waiting())
    assert run("pid") != victim


@pytest.mark.parametrize("program", ["false", "no-such-python"])
def test_failure_to_start_is_not_a_crash(monkeypatch, program):
    sidecar.shut_down()
    monkeypatch.setattr(sys, "executable", program)
    with pytest.raises(sidecar.SidecarError, match="could not start") as caught:
        run("pid")
    assert not isinstance(caught.value, sidecar.SidecarDied)


def test_each_thread_gets_its_own_and_they_outlive_the_threads(tmp_path):
    with ThreadPoolExecutor(3) as threads:
        pids = set(threads.map(lambda _: run("meet", tmp_path, 3), range(3)))
    assert len(pids) == 3
    assert run("pid") in pids
    sidecar.shut_down()
    assert all(map(is_gone, pids))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_starts_its_own():
    ours = run("pid")
    fork = os.fork()
    if fork == 0:
        status = 1
        try:
            status = int(run("pid") == ours)
            sidecar.shut_down()
        finally:
            os._exit(status)
    assert os.waitpid(fork, 0)[1] == 0
    assert run("pid") == ours


def test_a_busy_sidecar_does_not_outlive_a_killed_parent(tmp_path):
    pid_file = tmp_path / "pid"
    folders = [str(pathlib.Path(__file__).parents[1])]
    program = (
        "import sys; sys.path += sys.argv[2:]; from sage_spherecog._runtime import sidecar;"
        "sidecar.call('sidecar_jobs:spin', sys.argv[1])"
    )
    with subprocess.Popen([sys.executable, "-c", program, str(pid_file), *folders]) as parent:
        try:
            eventually(lambda: has_started(pid_file))
        finally:
            parent.kill()
    eventually(lambda: is_gone(int(pid_file.read_text())))
