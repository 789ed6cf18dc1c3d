"""The faces of a small complex, as bit masks.

Bit ``f`` of ``stars[v]`` says that facet ``f`` has the vertex ``v``. Bit ``c`` of ``joins[a][b]``
says that ``{a, b, c}`` is a face, for ``c`` other than ``a`` and ``b``, which may be equal. Most
moves that annealing proposes would make an edge or a triangle twice, and one bit refuses them.
"""

from libc.stdint cimport int32_t, uint64_t


cdef enum:
    MOST_VERTICES = 64
    STAR_WORDS = 64
    MOST_FACETS = 64 * STAR_WORDS


cdef struct Tables:
    uint64_t joins[MOST_VERTICES][MOST_VERTICES]
    # The spare words keep the stars from competing for the same few sets of the cache.
    uint64_t stars[MOST_VERTICES][STAR_WORDS + 8]


cdef inline uint64_t bit(int32_t number) noexcept nogil:
    return (<uint64_t>1) << (number & 63)


cdef inline bint has_further_facet(
    const Tables* tables,
    int32_t size,
    const int32_t* face,
    int length,
    const int32_t* known,
    int count,
) noexcept nogil:
    """Tell whether ``face`` lies in any of the ``size`` facets besides the ``count`` known ones."""
    cdef uint64_t common[STAR_WORDS]
    cdef uint64_t found = 0
    cdef const uint64_t* first = tables.stars[face[0]]
    cdef const uint64_t* star = tables.stars[face[length - 1]]
    cdef int i, word, words = (size + 63) >> 6
    for word in range(words):
        common[word] = first[word] & star[word]
    for i in range(1, length - 1):
        star = tables.stars[face[i]]
        for word in range(words):
            common[word] &= star[word]
    for i in range(count):
        common[known[i] >> 6] &= ~bit(known[i])
    for word in range(words):
        found |= common[word]
    return found != 0


cdef inline void toggle_joins(
    Tables* tables, const int32_t* face, int length, const int32_t* others, int count
) noexcept nogil:
    """Toggle the edges and triangles that consist of ``face`` and some, not all, ``others``."""
    cdef int i, j
    if length == 3:
        _toggle_triangle(tables, face[0], face[1], face[2])
    elif length == 2:
        _toggle_edge(tables, face[0], face[1])
        for i in range(count if count > 1 else 0):
            _toggle_triangle(tables, face[0], face[1], others[i])
    elif length == 1:
        for i in range(count):
            _toggle_edge(tables, face[0], others[i])
            for j in range(i if count > 2 else 0):
                _toggle_triangle(tables, face[0], others[i], others[j])


cdef inline void _toggle_edge(Tables* tables, int32_t a, int32_t b) noexcept nogil:
    tables.joins[a][a] ^= bit(b)
    tables.joins[b][b] ^= bit(a)


cdef inline void _toggle_triangle(Tables* tables, int32_t a, int32_t b, int32_t c) noexcept nogil:
    tables.joins[a][b] ^= bit(c)
    tables.joins[b][a] ^= bit(c)
    tables.joins[a][c] ^= bit(b)
    tables.joins[c][a] ^= bit(b)
    tables.joins[b][c] ^= bit(a)
    tables.joins[c][b] ^= bit(a)
