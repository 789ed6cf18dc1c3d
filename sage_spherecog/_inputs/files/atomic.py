"""Write a file whole or not at all."""

import bz2
import gzip
import lzma
import os
import secrets
import stat
from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import IO, Any

from .decoding import PathLike, path_name

# Neither a name nor a time goes into the gzip header, so equal complexes give equal files.
COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda raw: gzip.GzipFile("", "wb", 6, raw, mtime=0),
    ".xz": lambda raw: lzma.LZMAFile(raw, "wb", preset=2),  # noqa: SIM115
    ".bz2": lambda raw: bz2.BZ2File(raw, "wb"),
}


def _pour(pieces: Iterable[str], raw: IO[bytes], name: str) -> None:
    with COMPRESSORS.get(Path(name).suffix.lower(), nullcontext)(raw) as stream:
        for piece in pieces:
            stream.write(piece.encode())


def write_text(path: PathLike, pieces: Iterable[str]) -> None:
    """Write ``pieces`` as UTF-8, compressed if the suffix says so.

    They go to a new file that then takes the place of the old one, with its permissions.
    """
    name = path_name(path)
    if os.path.exists(name) and not os.path.isfile(name):  # a pipe or a device is not replaced
        with open(name, "wb") as raw:
            _pour(pieces, raw, name)
        return
    target = Path(os.path.realpath(name))
    draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(6)}.part")
    try:
        mode = None
        if target.exists():
            os.close(os.open(target, os.O_WRONLY))  # replacing would ignore a write protection
            mode = stat.S_IMODE(target.stat().st_mode)
        with draft.open("xb") as raw:
            if mode is not None:
                os.fchmod(raw.fileno(), mode)
            _pour(pieces, raw, name)
            raw.flush()
            os.fsync(raw.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with suppress(OSError):
            draft.unlink()
