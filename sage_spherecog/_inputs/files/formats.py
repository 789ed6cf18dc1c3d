"""Tell a file's format from its content."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..._runtime.limits import without_cycle_collection
from .errors import Source
from .lists import Named, check_title, find_lists, parse_lists
from .polymake import is_polymake_text, parse_polymake_text
from .records import find_records, parse_records
from .rows import parse_rows


def _parse(source: Source) -> Iterator[Named]:
    if source.text[:1000].lstrip().lower().startswith(("<?xml", "<!doctype", "<html")):
        cause = "this is XML or a web page; if polymake wrote it, load and save it in polymake 4"
        raise source.error(1, cause)
    if re.fullmatch(r"\s*+\{\s*+\}\s*+", source.text):
        raise source.error(1, "the file holds no facets; the empty complex is written []")
    if "```" in source.text:  # pasted from a page in Markdown
        source = replace(source, text=re.sub(r"(?m)^```\w*$", "", source.text))
    if is_polymake_text(source):
        yield from parse_polymake_text(source)
    elif (records := find_records(source)) is not None:
        check_title(source, records)
        yield from parse_records(source, records)
    elif (lists := find_lists(source)) is not None:
        check_title(source, lists)
        yield from parse_lists(source, lists)
    else:
        yield None, parse_rows(source)


@without_cycle_collection()
def _next(complexes: Iterator[Named]) -> Named | None:
    return next(complexes, None)


def parse(source: Source) -> Iterator[Named]:
    """Yield the name, if there is one, and the faces of each complex. There is at least one."""
    complexes = _parse(source)
    found = _next(complexes)
    if found is None:
        raise source.error(None, "the file holds no list of facets")
    while found is not None:
        yield found
        found = _next(complexes)
