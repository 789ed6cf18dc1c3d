"""The formats, as one table. Unless one is named, the first whose test passes reads the file."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from ..._runtime.limits import without_cycle_collection
from . import arrays, gluings, meshes, native, plantri, polymake, tables
from .cells import has_cells, read_cells
from .codes import BITMASKS, COMPACT, INCIDENCE
from .decoding import File
from .dialects import plain
from .doubts import second_guess
from .errors import Source
from .foreign import refuse_foreign_text
from .lists import find_lists, read_lists
from .markup import read_xml, root_of
from .records import find_records, read_records
from .rows import is_as_written, read_rows
from .vertices import Named, NamedGluing

Content = TypeVar("Content", File, Source)
Found: TypeAlias = Iterator[Named | NamedGluing]


class Format(NamedTuple, Generic[Content]):
    name: str
    #: A format without a test is read only when it is named.
    test: Callable[[Content], object] | None
    read: Callable[[Content], Any]
    #: Whether other things can look like it.
    doubtful: bool = False


def _read_npy(file: File) -> Found:
    array = arrays.load(file)
    if (table := arrays.as_facets(array)) is not None:
        return iter([(None, table)])
    return parse(arrays.as_text(file, array))[1]


def _below_header(source: Source, columns: slice) -> Iterator[Named]:
    return read_rows(tables.without_numeric_header(source), columns=columns)


_NPY: Format[File] = Format("npy", lambda file: file.head.startswith(arrays.MAGIC), _read_npy)
_BINARY: tuple[Format[File], ...] = (
    _NPY,
    Format(
        "planar-code", lambda file: plantri.PLANAR_CODE.match(file.head), plantri.read_planar_code
    ),
    *(Format(mesh.module, mesh.test, mesh.read) for mesh in meshes.MESHES),
)
_TEXT: tuple[Format[Source], ...] = (
    Format("regina", gluings.is_regina, gluings.read_regina),
    Format("xml", root_of, read_xml),
    Format("snappea", gluings.is_snappea, gluings.read_snappea),
    Format("obj", meshes.is_obj, meshes.read_obj),
    Format("off", meshes.is_off, meshes.read_off),
    Format("plantri", plantri.is_plantri_text, plantri.read_plantri_text),
    Format("polymake", polymake.is_polymake_text, polymake.read_polymake_text),
    Format("json", lambda source: find_records(source) is not None, read_records, True),
    Format("cells", has_cells, read_cells, True),
    Format("lists", lambda source: find_lists(source) is not None, read_lists, True),
    Format("side-by-side", tables.has_runs, tables.read_runs, True),
    Format("counted", tables.is_counted, tables.read_counted, True),
    Format("rows", lambda _: True, read_rows, True),
    Format("compact", None, COMPACT.read),
    Format("bitmasks", None, BITMASKS.read),
    Format("incidence", None, INCIDENCE.read),
    Format("blocks", None, tables.read_blocks),
    Format("numbered", None, tables.read_numbered),
    Format("weighted", None, partial(read_rows, columns=slice(-1))),
    Format("numeric-header", None, partial(_below_header, columns=slice(None))),
    Format("numeric-header+numbered", None, partial(_below_header, columns=slice(1, None))),
)
_READERS = {row.name: row.read for row in _TEXT} | {"rows": partial(read_rows, literally=True)}
NAMES = (*_READERS, *(row.name for row in _BINARY))


def check_format(name: str | None) -> None:
    if name is not None and name not in NAMES:
        raise ValueError(f"the format must be one of {', '.join(sorted(NAMES))}, not {name!r}")


def _guess(source: Source) -> tuple[Format[Source], Source]:
    if not is_as_written(source):
        refuse_foreign_text(source)
        source = source.part(plain(source.text))
    return next(row for row in _TEXT if row.test and row.test(source)), source


def parse_literally(source: Source) -> Found:
    """Read a text in the format that it shows, with no second thoughts."""
    row, source = _guess(source)
    return _some(source, row.read(source))


def parse(source: Source, format: str | None = None) -> tuple[str, Found]:
    """Return the name of the format, and the complexes. There is at least one."""
    if format is not None:
        source = source.part(plain(source.text))
        return format, _some(source, _READERS[format](source))
    row, source = _guess(source)
    if not row.doubtful or source.text.startswith(native.HEAD):
        return row.name, _some(source, row.read(source))
    others = {} if row.name == "json" else _READERS
    return row.name, _some(source, second_guess(source, row.read, others))


def is_binary(file: File) -> bool:
    return any(row.test and row.test(file) for row in _BINARY)


def parse_file(file: File, format: str | None = None) -> tuple[str, Found]:
    """Read the whole file. Its complexes can be asked for after it is closed."""
    if format in _READERS:
        is_array = file.head.startswith(arrays.MAGIC)
        return parse(arrays.as_text(file, arrays.load(file)) if is_array else file.source(), format)
    for row in _BINARY:
        if row.name == format or (format is None and row.test and row.test(file)):
            if not file.data:
                raise file.error("the file is empty")
            return row.name, _some(file.source([]), row.read(file))
    return parse(file.source())


@without_cycle_collection()
def _next(complexes: Found) -> Named | NamedGluing | None:
    return next(complexes, None)


def _some(source: Source, complexes: Found) -> Found:
    found = _next(complexes)
    if found is None:
        raise source.error(None, "the file holds no list of facets")
    while found is not None:
        yield found
        found = _next(complexes)
