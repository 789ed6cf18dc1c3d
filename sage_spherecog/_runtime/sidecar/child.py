"""The program of a sidecar: ``python child.py SOCKET SEARCH_PATH...``.

It forks at once. The *worker* answers requests on the socket. The *keeper* only waits on its
standard input, the lifeline, and kills the worker when the parent writes to it or dies. A thread
could not do that, since GAP and Regina never release Python's lock.
"""

from __future__ import annotations

import contextlib
import functools
import gc
import importlib
import os
import pickle
import runpy
import select
import signal
import socket
import struct
import sys
from typing import Any

HEADER = struct.Struct("<Q")  # the length of the pickle that follows
SIGNALLED = 128  # as in a shell, the exit status after signal n is 128 + n


def frame(message: object) -> bytes:
    """Return the bytes that carry ``message``."""
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data


@functools.cache
def _namespace(module: str, file: str | None) -> dict[str, Any]:
    names = vars(importlib.import_module(module)) if file is None else runpy.run_path(file)
    # What an import loads stays for ever, and Sage is much for the collector to visit each time.
    gc.freeze()
    return names


def _reply(request: bytes) -> bytes:
    try:
        module, file, function, arguments = pickle.loads(request)
        return frame((True, _namespace(module, file)[function](*arguments)))
    except Exception as error:
        try:
            pickle.loads(pickle.dumps(error))
        except Exception:
            return frame((False, RuntimeError(f"{type(error).__name__}: {error}")))
        return frame((False, error))


def _work(channel: socket.socket) -> None:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    # When memory runs out, Linux should pick this process and not the user's session.
    with contextlib.suppress(OSError), open("/proc/self/oom_score_adj", "w") as score:
        score.write("1000")
    channel.set_inheritable(False)
    channel.setblocking(True)
    channel.sendall(frame("ready"))
    requests = channel.makefile("rb")
    while header := requests.read(HEADER.size):
        channel.sendall(_reply(requests.read(*HEADER.unpack(header))))


def _keep(worker: int, parent: int) -> int:
    while os.getppid() == parent and not select.select([0], [], [], 1)[0]:
        pass
    os.kill(worker, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    return status if status >= 0 else SIGNALLED - status


def _main() -> None:
    parent = os.getppid()
    channel = socket.socket(fileno=int(sys.argv[1]))
    sys.path[:] = sys.argv[2:]
    del sys.argv[1:]
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if inherited as ignored, waitpid would fail
    worker = os.fork()
    if worker == 0:
        _work(channel)
    else:
        channel.close()
        os._exit(_keep(worker, parent))


if __name__ == "__main__":
    _main()
