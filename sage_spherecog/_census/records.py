"""The format of a result file: one JSON object a line, each with the format's name and version.

There is no header, so that lines can be filtered and files concatenated.
"""

import json
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

FORMAT = "sage-spherecog census"
VERSION = 1
ANSWERS = ("yes", "no", "undecided", "error")
DECIDED = ("yes", "no")

#: Every line that we write starts with this.
OPENING = f'{{"format":"{FORMAT}",'.encode()

Record: TypeAlias = dict[str, Any]

# Inside a JSON string the quotes would be escaped, so this is always the key.
_CERTIFICATE = b',"certificate":'
_MORE_EFFORT = (10, 100, 1000)
_DIGEST = re.compile("[0-9a-f]{32}")
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


class Settings(NamedTuple):
    """The options of ``is_pl_sphere`` that are the same for all items."""

    effort: float = 1
    timeout: float | None = None
    algorithm: tuple[str, ...] | None = None
    assume_manifold: bool = False

    def stored(self) -> Record:
        fields: Record = {"effort": self.effort if self.effort < math.inf else "inf"}
        if self.timeout is not None and self.timeout < math.inf:
            fields["timeout"] = self.timeout
        if self.algorithm is not None:
            fields["algorithm"] = self.algorithm
        if self.assume_manifold:
            fields["assume_manifold"] = True
        return fields

    @classmethod
    def of(cls, record: Record) -> "Settings":
        timeout, algorithm = record.get("timeout"), record.get("algorithm")
        return cls(
            float(record["effort"]),
            None if timeout is None else float(timeout),
            None if algorithm is None else tuple(map(str, algorithm)),
            bool(record.get("assume_manifold")),
        )

    def for_replay(self) -> Iterator["Settings"]:
        """Yield ever larger settings under which to look for the proof of a stored answer.

        The machine may be slower than the one that found it, and the search another.
        """
        patient = self._replace(timeout=self.timeout and 10 * self.timeout)
        yield patient
        for factor in _MORE_EFFORT if self.effort < math.inf else _MORE_EFFORT[:1]:
            yield patient._replace(effort=factor * max(1, self.effort), algorithm=None)

    def exceeds(self, other: "Settings") -> bool:
        """Tell whether these settings allow anything that ``other`` did not."""
        return (
            self.effort > other.effort
            or (
                other.timeout is not None and (self.timeout is None or self.timeout > other.timeout)
            )
            or (
                other.algorithm is not None
                and (self.algorithm is None or not set(self.algorithm) <= set(other.algorithm))
            )
            or self.assume_manifold > other.assume_manifold
        )


def write(fields: Record, certificate: str | None = None) -> bytes:
    """Return the line of a record. The certificate is JSON already, and comes last."""
    line = _encode({"format": FORMAT, "version": VERSION, **fields}).encode()
    if certificate is not None:
        line = b"".join([line[:-1], _CERTIFICATE, certificate.encode(), b"}"])
    return line + b"\n"


def write_error(name: str, cause: BaseException | str) -> bytes:
    message = str(cause) or type(cause).__name__
    return write({"name": name, "answer": "error", "method": None, "seed": None, "error": message})


def skim(line: bytes) -> Record:
    """Return a record fresh from ``write`` without its certificate, which takes long to read."""
    head, found, _ = line.partition(_CERTIFICATE)
    record: Record = json.loads(head + b"}" if found else line)
    return record


def _without_repeats(pairs: list[tuple[str, Any]]) -> Record:
    """Readers of JSON disagree on which of two equal keys counts, so neither may."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise KeyError
    return fields


_decode = json.JSONDecoder(object_pairs_hook=_without_repeats).decode


def read(line: bytes) -> Record:
    """Return the record on a line. Anything else is a ``ValueError``."""
    try:
        record = _decode(line.decode("utf-8-sig" if line[:1] == b"\xef" else "utf-8"))
    except KeyError:
        raise ValueError("the record is damaged: it has a key twice") from None
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError("this is not the record of a census")
    version = record.get("version")
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"the record has format version {version}, which is newer than the version {VERSION} "
            "that this sage-spherecog reads; upgrade sage-spherecog"
        )
    if type(version) is not int or version != VERSION or not _is_whole(record):
        raise ValueError("the record is damaged")
    return record


def _is_whole(record: Record) -> bool:
    if not isinstance(record.get("name"), str) or record.get("answer") not in ANSWERS:
        return False
    if record["answer"] == "error":
        return isinstance(record.get("error"), str)
    try:
        Settings.of(record)
        return bool(
            _DIGEST.fullmatch(record["digest"])
            and isinstance(record["method"], str | None)
            and type(record["seed"]) is int
            and type(record.get("repeat", 0)) is int
        )
    except (KeyError, OverflowError, TypeError, ValueError):
        return False


def key(digest: str, repeat: int) -> int:
    """Return what tells a record from all others in its file. Integers take the least memory."""
    return int(digest, 16) + (repeat << 128)
