"""Tell a file's format from its content."""

import re
from collections.abc import Iterator
from dataclasses import replace

from .errors import Source
from .lists import Named, check_title, find_lists, parse_lists
from .polymake import is_polymake_text, parse_polymake_text
from .records import find_records, parse_records
from .rows import parse_rows


def _parse(source: Source) -> Iterator[Named]:
    if source.text[:1000].lstrip().lower().startswith(("<?xml", "<!doctype", "<html")):
        cause = "this is XML or a web page; if polymake wrote it, load and save it in polymake 4"
        raise source.error(1, cause)
    if "```" in source.text:  # pasted from a page in Markdown
        source = replace(source, text=re.sub(r"(?m)^```\w*$", "", source.text))
    if is_polymake_text(source):
        return parse_polymake_text(source)
    if (records := find_records(source)) is not None:
        check_title(source, records)
        return parse_records(source, records)
    if (lists := find_lists(source)) is not None:
        check_title(source, lists)
        return parse_lists(source, lists)
    return iter([(None, parse_rows(source))])


def parse(source: Source) -> Iterator[Named]:
    """Yield the name, if there is one, and the faces of each complex. There is at least one."""
    complexes = _parse(source)
    first = next(complexes, None)
    if first is None:
        raise source.error(None, "the file holds no list of facets")
    yield first
    yield from complexes
