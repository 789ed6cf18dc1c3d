"""Functions for the tests to run in a sidecar."""

import os
import pathlib
import sys
import time


def echo(value):
    print("output must not disturb the replies")
    return value


def pid():
    return os.getpid()


def has_sage():
    return "sage" in sys.modules


def spin(pid_file):
    pathlib.Path(pid_file).write_text(f"{os.getpid()}\n")
    sum(range(10**13))  # holds Python's lock and heeds no signal, like GAP and Regina


def meet(folder, count):
    """Return only when ``count`` sidecars are in this function at once."""
    (pathlib.Path(folder) / str(os.getpid())).touch()
    while len(os.listdir(folder)) < count:
        time.sleep(0.01)
    return os.getpid()


def crash(signal):
    print("last words", file=sys.stderr, flush=True)
    os.kill(os.getpid(), signal)


def divide(a, b):
    return a / b


def raise_unpicklable():
    raise ValueError(lambda: None)
