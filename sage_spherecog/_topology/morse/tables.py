"""A spectrum as a table, in text and in HTML."""

import html
from collections.abc import Mapping

from .matching import Vector

_MOST_ROWS = 40


def as_text(spectrum: Mapping[Vector, int]) -> str:
    rows = _rows(spectrum)
    a, b, c = (max(map(len, column)) for column in zip(*rows, strict=True))
    rows.insert(1, ("-" * a, "-" * b, "-" * c))
    return "\n".join(f"{name:<{a}}  {count:>{b}}  {share:>{c}}" for name, count, share in rows)


def as_html(spectrum: Mapping[Vector, int]) -> str:
    def line(row: tuple[str, ...], tag: str) -> str:
        cells = zip(map(html.escape, row), ("left", "right", "right"), strict=True)
        inner = "".join(f'<{tag} style="text-align: {to}">{cell}</{tag}>' for cell, to in cells)
        return f"<tr>{inner}</tr>"

    head, *rows = _rows(spectrum)
    body = "".join(line(row, "td") for row in rows)
    return f"<table><thead>{line(head, 'th')}</thead><tbody>{body}</tbody></table>"


def commonest(spectrum: Mapping[Vector, int], most: int) -> list[tuple[str, int]]:
    """Return at most ``most`` names with their counts. The last gathers any surplus."""
    named = [(str(vector), count) for vector, count in spectrum.items()]
    if len(named) > most:
        rest = named[most - 1 :]
        named[most - 1 :] = [(f"{len(rest):,} other vectors", sum(n for _, n in rest))]
    return named


def _rows(spectrum: Mapping[Vector, int]) -> list[tuple[str, str, str]]:
    rounds, named = sum(spectrum.values()), commonest(spectrum, _MOST_ROWS)
    return [
        ("Morse vector", "Count", "Share"),
        *((name, f"{count:,}", _share(count, rounds)) for name, count in named),
    ]


def _share(count: int, rounds: int) -> str:
    """Return a percentage that is never rounded to none or to all."""
    if 1000 * count < rounds:
        return "<0.1%"
    return ">99.9%" if 0 < 1000 * (rounds - count) < rounds else f"{count / rounds:.1%}"
