"""Stream the items of a census from files. What cannot be read becomes an item that is an error.

A file is a list of signatures, a list of entries, or else is left whole to the usual parsers. An
*entry* starts at the left margin, as ``name=[[``, ``[[``, ``{{`` or ``{"``, and ends where its
brackets close or the next one starts. Entries are parsed one at a time, so that a damaged one
spoils no other.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeAlias

from .._complexes.signature import decode
from .._inputs.files.decoding import File, PathLike, opened, path_name
from .._inputs.files.errors import FileFormatError, Source, excerpt
from .._inputs.files.formats import check_format, is_binary, parse, parse_file, parse_literally
from .._inputs.files.gluings import split_signature
from .._inputs.files.reading import file_stem, named
from .inputs import Signature

#: A name, and a complex, a ``Signature`` or an exception.
Item: TypeAlias = tuple[str, Any]
#: Is told a file's path, its format, its number of complexes, and the first of them.
Report: TypeAlias = Callable[[str, str, int, Any], None]

_SAMPLE = 100
_LINES_SEARCHED_FOR_ENTRIES = 10_000
_WORD = re.compile(r"[A-Za-z+-][A-Za-z0-9+.-]*")
_ENTRY = re.compile(r'(?:(?P<name>[^\s=\[\]{}][^\n=\[\]{}]*)=\s*)?(?:\[\s*\[|\{\s*\{)|\{\s*"')
_ASSIGNMENT = re.compile(r"[^\s=\[\]{}][^=\[\]{}]*=[\s\[{]*")  # whose value goes on below
_BRACKET = re.compile(r"[\[{]")


def read_items(
    paths: Iterable[PathLike],
    dimension: int | None,
    format: str | None = None,
    report: Report | None = None,
) -> Iterator[Item]:
    """Return the items of all the files, having made sure that those are there."""
    check_format(format)
    names = list(map(path_name, paths))
    for name in names:
        # A pipe must not be opened twice.
        if os.path.isfile(name) or os.path.isdir(name) or not os.path.exists(name):
            open(name, "rb").close()
    return chain.from_iterable(_items(name, dimension, format, report) for name in names)


def _items(
    path: str, dimension: int | None, format: str | None, report: Report | None
) -> Iterator[Item]:
    count, first = 0, None
    try:
        with opened(path) as file:
            format, items = _reading(file, dimension, format)
            for item in items:
                if not isinstance(item[1], Exception):
                    count, first = count + 1, first if count else item[1]
                yield item
    except (FileFormatError, MemoryError) as error:
        yield path, error
    if report and format and count:
        report(path, format, count, first)


def _reading(file: File, dimension: int | None, format: str | None) -> tuple[str, Iterator[Item]]:
    if format is not None or is_binary(file):
        format, complexes = parse_file(file, format)
        return format, named(file.name, complexes)
    lines = file.lines(lenient=True)
    sample = list(islice(lines, 10 * _SAMPLE))
    if not _lists_signatures(sample, dimension):
        return _complexes(file, chain(sample, lines))
    if dimension is None:
        raise ValueError(
            f"{file.name} holds isomorphism signatures, which do not tell their dimension: "
            "give it, as in --dimension 4"
        )
    signatures = map(split_signature, chain(sample, lines))
    return "signatures", ((name, Signature(text, dimension)) for text, name in signatures if text)


def _lists_signatures(sample: list[str], dimension: int | None) -> bool:
    lines = [line for line in map(split_signature, sample) if line[0]][:_SAMPLE]
    words = [text for text, _ in lines if _WORD.fullmatch(text)]
    if dimension is not None:
        bare = [text for text, name in lines if name == text and _WORD.fullmatch(text)]
        return 2 * len(bare) >= len(lines) or any(_is_signature(word, dimension) for word in words)
    # A column of other words is a complex of dimension 0.
    mostly_words = 2 * len(words) >= len(lines)
    return mostly_words and any(
        _is_signature(text, d)
        for text, name in lines
        for d in range(2, 16)
        if text[5:] or name == text
    )


def _is_signature(text: str, dimension: int) -> bool:
    try:
        return bool(decode(text, dimension).joins)
    except ValueError:
        return False


def _complexes(file: File, lines: Iterator[str]) -> tuple[str, Iterator[Item]]:
    path, head = file.name, list(islice(lines, _LINES_SEARCHED_FOR_ENTRIES))
    sample = [text for _, text in islice(_pieces(head), _SAMPLE)]
    entries = list(filter(_ENTRY.match, sample))
    is_list = len(entries) > 1 and 2 * sum(map(_is_closed, entries)) >= len(entries)
    # An open bracket before the first entry makes the whole file one value.
    if not is_list or not (_ENTRY.match(sample[0]) or _opened(sample[0]) == 0):
        format, complexes = parse(file.source(line + "\n" for line in chain(head, lines)))
        return format, named(path, complexes)
    pieces = _pieces(chain(head, lines))
    if not _BRACKET.search(sample[0]):
        next(pieces)  # a title
    return "lists" if '{"' not in entries[0] else "json", chain.from_iterable(
        _entry(path, f"{file_stem(path)}[{number}]", line, text)
        for number, (line, text) in enumerate(pieces, 1)
    )


def _pieces(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield each entry and each run of other text, after the number of its first line."""
    start, depth, last = 0, 0, ""
    piece: list[str] = []
    for number, line in enumerate(lines, 1):
        code = line.strip()
        if not code or code.startswith(("#", "//")):
            piece += [""] * bool(piece)
            continue
        is_over = depth == 0 and last.rstrip("; ").endswith(("]", "}")) and code[0] not in ",;"
        is_new = _ASSIGNMENT.fullmatch(line) or (_ENTRY.match(line) and not last.endswith("="))
        if piece and (is_over or is_new):
            yield start, "\n".join(piece)
            piece = []
        if not piece:
            start, depth = number, 0
        piece.append(line)
        depth += _opened(line)
        last = last if code == ";" else code
    if piece:
        yield start, "\n".join(piece)


def _opened(text: str) -> int:
    return text.count("[") + text.count("{") - text.count("]") - text.count("}")


def _is_closed(text: str) -> bool:
    """Tell a whole complex from an element of a longer list."""
    return _opened(text) == 0 and not text.rstrip().endswith(",")


def _entry(path: str, default_name: str, line: int, text: str) -> Iterator[Item]:
    start = _ENTRY.match(text.lstrip())
    if start and (written := (start["name"] or "").rstrip(": \t")) not in ("", "facets"):
        default_name = written
    try:
        if not start:
            raise FileFormatError(path, 1, f"expected a list of facets, not {excerpt(text)}")
        for name, faces in parse_literally(Source(path, text)):
            yield (default_name if name in (None, "facets") else name), faces
    except FileFormatError as error:
        yield default_name, FileFormatError(path, line + (error.line or 1) - 1, error.cause)
