"""The parent's end of one sidecar. The other end is ``child.py``."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import socket
import subprocess
import sys
import tempfile
from typing import Any, Protocol

from . import child

_SECONDS_BETWEEN_CHECKS = 0.02
_LAST_WORDS = 1000  # bytes of a dead sidecar's standard error that are quoted


class Checkable(Protocol):
    """A ``Watch``, or anything else whose ``check`` raises when the work is to stop."""

    def check(self) -> object: ...


class SidecarError(RuntimeError):
    """A sidecar could not be started, or could not give its answer."""


class SidecarDied(SidecarError):
    """A sidecar crashed, or was killed from outside, in the middle of a call."""


running: set[Sidecar] = set()


class Sidecar:
    """A child process that serves one request at a time."""

    def __init__(self) -> None:
        self._greeted = False
        try:
            self._start()
        except OSError as error:
            raise SidecarError(f"could not start a child process: {error}") from error
        running.add(self)

    def _start(self) -> None:
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed by _close)
        self._channel, theirs = socket.socketpair()
        self._channel.settimeout(_SECONDS_BETWEEN_CHECKS)
        search_path = [os.path.abspath(entry) for entry in sys.path if isinstance(entry, str)]
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, child.__file__, str(theirs.fileno()), *search_path],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=self._log,
                pass_fds=[theirs.fileno()],
                # Ctrl-C goes to a whole process group, and should spare a sidecar that is idle.
                start_new_session=True,
                # cysignals would otherwise attach a debugger to a crash, and leave a log file.
                env={**os.environ, "PYTHONHASHSEED": "0", "CYSIGNALS_CRASH_NDEBUG": "yes"},
            )

    def exchange(self, request: object, watch: Checkable) -> Any:
        """Send a request and return the reply. After an exception only ``stop`` may be called."""
        try:
            if not self._greeted:
                self._receive(watch)
                self._greeted = True
            self._send(child.frame(request), watch)
            reply = self._receive(watch)
        except (EOFError, ConnectionError):
            raise self._obituary() from None
        return pickle.loads(reply)

    def is_waiting(self) -> bool:
        """Tell whether a sidecar that was left idle is still alive."""
        self._channel.setblocking(False)
        try:
            self._channel.recv(1, socket.MSG_PEEK)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        finally:
            self._channel.settimeout(_SECONDS_BETWEEN_CHECKS)
        return False

    def stop(self) -> None:
        """Kill the process and wait for it."""
        self._kill()
        self._close()

    def disown(self) -> None:
        """Let go of a sidecar that belongs to the process of which this one is a fork."""
        self._close()
        self._process.poll()  # Popen learns that it has no such child

    def _send(self, data: bytes, watch: Checkable) -> None:
        rest = memoryview(data)
        while rest:
            watch.check()
            with contextlib.suppress(socket.timeout):
                rest = rest[self._channel.send(rest) :]

    def _receive(self, watch: Checkable) -> bytearray:
        (size,) = child.HEADER.unpack(self._read(child.HEADER.size, watch))
        return self._read(size, watch)

    def _read(self, size: int, watch: Checkable) -> bytearray:
        data = bytearray(size)
        rest = memoryview(data)
        while rest:
            watch.check()
            with contextlib.suppress(socket.timeout):
                count = self._channel.recv_into(rest)
                if count == 0:
                    raise EOFError
                rest = rest[count:]
        return data

    def _kill(self) -> int:
        lifeline = self._process.stdin
        if lifeline is not None and not lifeline.closed:
            # Closing is not enough if a fork that bypassed Python holds a copy of the pipe.
            with contextlib.suppress(OSError):
                lifeline.write(b"\n")
            lifeline.close()
        try:
            return self._process.wait(timeout=0.5)
        except subprocess.TimeoutExpired:
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
            return self._process.wait()

    def _close(self) -> None:
        running.discard(self)
        for resource in (self._process.stdin, self._channel, self._log):
            if resource is not None:
                resource.close()

    def _obituary(self) -> SidecarError:
        status = self._kill()
        if status > child.SIGNALLED:
            cause = f"signal {status - child.SIGNALLED}"
        else:
            cause = f"exit status {status}"
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LAST_WORDS))
        if last_words := self._log.read().decode(errors="replace").strip():
            cause += f": {last_words}"
        if self._greeted:
            return SidecarDied(f"a child process died ({cause})")
        return SidecarError(f"could not start {sys.executable} as a child process ({cause})")
