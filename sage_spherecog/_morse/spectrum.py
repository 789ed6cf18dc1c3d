"""How often each Morse vector turns up."""

import html
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from .._inputs import pack
from .._kernels.watch import Watch
from .._options import check_integer, resolve_ncpus, resolve_seed
from .._progress import bar
from .._types import ComplexLike
from . import matching, pictures
from .faces import faces_of

Vector: TypeAlias = tuple[int, ...]

_MOST_ROWS = 40


class MorseSpectrum(Mapping[Vector, int]):
    r"""
    A mapping from Morse vector to count, as returned by :func:`discrete_morse_spectrum`.

    The commonest vector comes first. It prints as a table, of at most 40 vectors.

    EXAMPLES::

        sage: spectrum = simplicial_complexes.Torus().discrete_morse_spectrum(50)
        sage: spectrum[1, 2, 1]
        50
        sage: dict(spectrum)
        {(1, 2, 1): 50}
    """

    def __init__(self, counts: Mapping[Vector, int]) -> None:
        self._counts = dict(sorted(counts.items(), key=lambda item: (-item[1], sum(item[0]), item)))

    def __getitem__(self, vector: Vector) -> int:
        return self._counts[vector]

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def _rows(self) -> list[tuple[str, str, str]]:
        named = [(str(vector), count) for vector, count in self.items()]
        if len(named) > _MOST_ROWS:
            rest = named[_MOST_ROWS - 1 :]
            named[_MOST_ROWS - 1 :] = [(f"{len(rest):,} other vectors", sum(n for _, n in rest))]
        rounds = sum(self.values())
        return [
            ("Morse vector", "Count", "Share"),
            *((name, f"{count:,}", _share(count, rounds)) for name, count in named),
        ]

    def __repr__(self) -> str:
        rows = self._rows()
        a, b, c = (max(map(len, column)) for column in zip(*rows, strict=True))
        rows.insert(1, ("-" * a, "-" * b, "-" * c))
        return "\n".join(f"{name:<{a}}  {count:>{b}}  {share:>{c}}" for name, count, share in rows)

    def _repr_html_(self) -> str:
        def line(row: tuple[str, ...], tag: str) -> str:
            cells = zip(map(html.escape, row), ("left", "right", "right"), strict=True)
            inner = "".join(f'<{tag} style="text-align: {to}">{cell}</{tag}>' for cell, to in cells)
            return f"<tr>{inner}</tr>"

        head, *rows = self._rows()
        body = "".join(line(row, "td") for row in rows)
        return f"<table><thead>{line(head, 'th')}</thead><tbody>{body}</tbody></table>"

    def plot(self, **options: Any) -> Any:
        r"""
        Return a bar chart of the spectrum. The ``options`` are those of Sage's ``show``.

        EXAMPLES::

            sage: simplicial_complexes.Torus().discrete_morse_spectrum(50).plot()
            Graphics object consisting of 4 graphics primitives
        """
        return pictures.with_options(pictures.bar_chart(list(self.items())), **options)


def _share(count: int, rounds: int) -> str:
    """Return a percentage that is never rounded to none or to all."""
    if 1000 * count < rounds:
        return "<0.1%"
    return ">99.9%" if 0 < 1000 * (rounds - count) < rounds else f"{count / rounds:.1%}"


def discrete_morse_spectrum(
    K: ComplexLike,
    rounds: int,
    *,
    strategy: str = "random-random",
    seed: int | None = None,
    ncpus: int | None = None,
    progress: bool | None = None,
) -> MorseSpectrum:
    r"""
    Return how often each Morse vector occurs in ``rounds`` rounds of :func:`random_discrete_morse`.

    The spectrum measures how complicated a triangulation is [BL2014]_.

    INPUT:

    - ``rounds`` -- non-negative integer
    - ``strategy`` -- as for :func:`random_discrete_morse`
    - ``seed`` -- integer (default: from Sage's random state); it fixes the result, whatever
      ``ncpus`` is
    - ``ncpus`` -- the number of threads (default: one for each core)
    - ``progress`` -- whether to show a progress bar (default: after two seconds, in a terminal
      or a notebook)

    OUTPUT: a :class:`MorseSpectrum`

    EXAMPLES:

    On the projective plane every round is optimal::

        sage: simplicial_complexes.RealProjectivePlane().discrete_morse_spectrum(1000)
        Morse vector  Count   Share
        ------------  -----  ------
        (1, 1, 1)     1,000  100.0%

    The group of the Poincaré sphere needs two generators, so no round has fewer critical edges::

        sage: K = simplicial_complexes.PoincareHomologyThreeSphere()
        sage: min(K.discrete_morse_spectrum(1000, strategy="random-lex-last"))
        (1, 2, 2, 1)
    """
    rounds = check_integer(rounds, "rounds", 0)
    matching.check_strategy(strategy)
    seed, ncpus, watch = resolve_seed(seed), resolve_ncpus(ncpus), Watch()
    faces = faces_of(pack(K, watch), watch)
    with bar(progress, total=rounds, description="Morse spectrum", unit=" rounds") as shown:
        counts = matching.spectrum(faces, strategy, seed, rounds, watch, ncpus, shown.update)
    return MorseSpectrum(counts)
