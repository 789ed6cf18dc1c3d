"""A result file, which survives being interrupted at any moment.

During a run, lines are only appended, as soon as they are known. A line replaces an earlier one
with the same key unless that is worth more, and a last line that was cut short counts for nothing.
At the end of a run the file is rewritten, atomically, in the order of the input and without the
lines that were replaced.
"""

import contextlib
import errno
import fcntl
import os
import stat
import time
from array import array
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import BinaryIO

from . import records

_SECONDS_BETWEEN_SYNCS = 5
_DISK_FULL = (errno.ENOSPC, errno.EDQUOT)

# A lock on a file keeps out other processes only.
_in_use: set[str] = set()


class Ledger:
    """An open, locked result file. A line is known by its offset."""

    def __init__(self, path: str) -> None:
        self._name, self._path = path, os.path.realpath(path)
        # The lines of earlier runs that no item of this run has claimed yet.
        self._results: dict[int, int] = {}
        self._errors: dict[str, list[int]] = {}
        self._order = array("q")
        self._line_count = 0
        self._synced = time.monotonic()

    def __enter__(self) -> "Ledger":
        if self._path in _in_use:
            raise self._busy()
        with contextlib.ExitStack() as stack:
            self._descriptor = os.open(self._name, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
            stack.callback(os.close, self._descriptor)
            self._lock()
            _in_use.add(self._path)
            stack.callback(_in_use.discard, self._path)
            self._index()
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    def claim_result(self, key: int) -> tuple[int, bytes] | None:
        """Return the earlier line with this key. It stays in the file only if it is placed."""
        offset = self._results.pop(key, None)
        return None if offset is None else (offset, self._line(offset))

    def claim_errors(self, name: str) -> dict[bytes, int]:
        """Return the earlier errors under this name, which likewise stay only if placed."""
        return {self._line(offset): offset for offset in self._errors.pop(name, ())}

    def append(self, lines: list[bytes]) -> list[int]:
        """Write lines and return their offsets."""
        offsets = []
        for line in lines:
            offsets.append(self._end)
            self._end += len(line)
        self._line_count += len(lines)
        rest = memoryview(b"".join(lines))
        with self._explaining():
            while rest:
                rest = rest[os.write(self._descriptor, rest) :]
            if time.monotonic() > self._synced + _SECONDS_BETWEEN_SYNCS:
                os.fsync(self._descriptor)
                self._synced = time.monotonic()
        return offsets

    def place(self, offset: int) -> None:
        """Make this line the record of the next item."""
        self._order.append(offset)

    def finish(self) -> None:
        """Leave one line for each item, in order, after those of items that this run lacked."""
        others = sorted(chain(self._results.values(), *self._errors.values()))
        has_doubles = len(others) + len(self._order) < self._line_count
        with self._explaining():
            os.fsync(self._descriptor)
            if has_doubles or any(a > b for a, b in pairwise(self._order)):
                try:
                    self._rewrite(chain(others, self._order))
                except OSError as error:
                    # The order alone is not worth the room for a second copy.
                    if has_doubles or error.errno not in _DISK_FULL:
                        raise

    def _lock(self) -> None:
        if not stat.S_ISREG(os.fstat(self._descriptor).st_mode):
            raise ValueError(f"{self._name} is not a regular file, so a census cannot resume it")
        try:
            # Unlike flock, this lock is not inherited by a fork that might outlive us.
            fcntl.lockf(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise self._busy() from None
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP):
                raise
        if not os.path.samestat(os.fstat(self._descriptor), os.stat(self._path)):
            raise self._busy()

    def _busy(self) -> OSError:
        return BlockingIOError(errno.EAGAIN, "another census is writing this file", self._name)

    def _index(self) -> None:
        """Read the whole file, and only then mend its end."""
        self._end, line = 0, b"\n"
        with open(self._descriptor, "rb", closefd=False) as file:
            for number, line in enumerate(lines_of(file), 1):
                try:
                    if line.strip() or number == 1:
                        self._note(records.read(line))
                except ValueError as cause:
                    if is_cut_short(line, number):
                        os.ftruncate(self._descriptor, self._end)
                        return
                    advice = "choose another output" if number == 1 else "mend or delete that line"
                    raise ValueError(
                        f"{self._name}, line {number}: {cause}. The file is left as it is; {advice}"
                    ) from None
                self._end += len(line)
        if not line.endswith(b"\n"):
            with self._explaining():
                self._end += os.write(self._descriptor, b"\n")

    def _note(self, record: records.Record) -> None:
        self._line_count += 1
        if record["answer"] == "error":
            self._errors.setdefault(record["name"], []).append(self._end)
            return
        key = records.key(record["digest"], record.get("repeat", 0))
        earlier = self._results.get(key)
        if earlier is None or _worth(record) >= _worth(records.read(self._line(earlier))):
            self._results[key] = self._end

    def _line(self, offset: int) -> bytes:
        size = 512
        while True:
            data = os.pread(self._descriptor, size, offset)
            if end := data.find(b"\n") + 1:
                return data[:end]
            if len(data) < size and offset + len(data) >= os.fstat(self._descriptor).st_size:
                raise ValueError(f"{self._name} was changed by another program during the census")
            size *= 8

    def _rewrite(self, offsets: Iterator[int]) -> None:
        folder, name = os.path.split(self._path)
        draft = os.path.join(folder, f".{name}.sorting")
        _remove_leftover(draft)
        with open(draft, "xb") as file:
            try:
                os.fchmod(file.fileno(), stat.S_IMODE(os.fstat(self._descriptor).st_mode))
                file.writelines(map(self._line, offsets))
                file.flush()
                os.fsync(file.fileno())
            except BaseException:
                os.remove(draft)
                raise
        os.replace(draft, self._path)

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            message = f"{error.strerror}. The records so far are safe, and the same run resumes"
            raise OSError(error.errno, message, error.filename or self._name) from None


def _worth(record: records.Record) -> int:
    """Rank the records of one item, so that joining two files loses no answer and no proof."""
    if record["answer"] not in records.DECIDED or record.get("assume_manifold"):
        return 0
    return 1 + ("certificate" in record)


def lines_of(file: BinaryIO) -> Iterator[bytes]:
    """Yield the lines of a result file, but of a foreign file no more than it takes to tell."""
    first = file.readline(4096)
    if records.FORMAT.encode() in first and not first.endswith(b"\n"):
        first += file.readline()
    if first:
        yield first
        yield from file


def is_cut_short(line: bytes, number: int) -> bool:
    """Tell whether an unreadable line is what an interrupted write leaves behind."""
    # After a power cut, some file systems end a file with zeros.
    start = line.rstrip(b"\0") if number > 1 else line
    return not line.endswith(b"\n") and _starts_like_a_record(start)


def _starts_like_a_record(data: bytes) -> bool:
    return records.OPENING.startswith(data[: len(records.OPENING)])


def _remove_leftover(draft: str) -> None:
    """Remove the draft of a run that was killed while sorting."""
    with contextlib.suppress(FileNotFoundError), open(draft, "rb") as file:
        if _starts_like_a_record(file.read(len(records.OPENING))):
            os.remove(draft)
