"""The edges and triangles of a complex on at most 64 vertices, as bit masks.

Bit ``c`` of ``rows[a][b]`` says that ``{a, b, c}`` is a face, for ``c`` other than ``a`` and ``b``,
which may be equal. Most moves that annealing proposes are improper, and this refuses them without
a look at any star.
"""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset

from sage_spherecog._kernels.triangulation cimport Corner, bit


cdef struct Skeleton:
    uint64_t rows[64][64]


cdef inline void fill(
    Skeleton* skeleton, const Corner* corners, int32_t size, int width
) noexcept nogil:
    cdef uint64_t mask
    cdef int i, j
    memset(skeleton, 0, sizeof(Skeleton))
    for _ in range(size):
        mask = 0
        for i in range(width):
            mask |= bit(corners[i].vertex)
        for i in range(width):
            for j in range(width):
                skeleton.rows[corners[i].vertex][corners[j].vertex] |= mask
        corners += width


cdef inline void follow(
    Skeleton* skeleton, const int32_t* move, int length, int span
) noexcept nogil:
    """Follow a flip: the faces that contain ``A`` go, and those that contain ``B`` come."""
    _toggle(skeleton, move, length, move + length, span - length)
    _toggle(skeleton, move + length, span - length, move, length)


cdef inline void _toggle(
    Skeleton* skeleton, const int32_t* face, int length, const int32_t* others, int count
) noexcept nogil:
    """Toggle the edges and triangles that consist of ``face`` and some, not all, ``others``."""
    cdef int i, j
    if length == 3:
        _toggle_triangle(skeleton, face[0], face[1], face[2])
    elif length == 2:
        _toggle_edge(skeleton, face[0], face[1])
        for i in range(count if count > 1 else 0):
            _toggle_triangle(skeleton, face[0], face[1], others[i])
    elif length == 1:
        for i in range(count):
            _toggle_edge(skeleton, face[0], others[i])
            for j in range(i if count > 2 else 0):
                _toggle_triangle(skeleton, face[0], others[i], others[j])


cdef inline void _toggle_edge(Skeleton* skeleton, int32_t a, int32_t b) noexcept nogil:
    skeleton.rows[a][a] ^= bit(b)
    skeleton.rows[b][b] ^= bit(a)


cdef inline void _toggle_triangle(
    Skeleton* skeleton, int32_t a, int32_t b, int32_t c
) noexcept nogil:
    skeleton.rows[a][b] ^= bit(c)
    skeleton.rows[b][a] ^= bit(c)
    skeleton.rows[a][c] ^= bit(b)
    skeleton.rows[c][a] ^= bit(b)
    skeleton.rows[b][c] ^= bit(a)
    skeleton.rows[c][b] ^= bit(a)
