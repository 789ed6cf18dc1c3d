"""A family of sets of ``count`` vertices, as a table of 2^count bits.

A set is a bit mask ``s``, and belongs to the family if bit ``s & 63`` of word ``s >> 6`` is set. So
the first six vertices choose a bit within a word, and the others choose the word.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memset


cdef inline Py_ssize_t words_for(int count) noexcept nogil:
    return 1 << max(0, count - 6)


cdef inline uint64_t sets_without(int vertex) noexcept nogil:
    """Return the bits of a word whose sets lack ``vertex``, which is one of the first six."""
    cdef uint64_t* patterns = [
        0x5555555555555555ULL, 0x3333333333333333ULL, 0x0F0F0F0F0F0F0F0FULL,
        0x00FF00FF00FF00FFULL, 0x0000FFFF0000FFFFULL, 0x00000000FFFFFFFFULL,
    ]
    return patterns[vertex]


cdef inline uint64_t eight_bits(const uint8_t* flags) noexcept nogil:
    """Pack eight zeros and ones: the product gathers them in its top byte."""
    cdef uint64_t spread = (
        <uint64_t>flags[0] | <uint64_t>flags[1] << 8 | <uint64_t>flags[2] << 16
        | <uint64_t>flags[3] << 24 | <uint64_t>flags[4] << 32 | <uint64_t>flags[5] << 40
        | <uint64_t>flags[6] << 48 | <uint64_t>flags[7] << 56
    )
    return spread * 0x0102040810204080ULL >> 56


cdef inline void generate(
    uint64_t* table, int count, const uint32_t* faces, Py_ssize_t size, uint8_t* flags
) noexcept nogil:
    """Fill ``table`` with the complex that ``size`` faces generate, by one pass for each vertex.

    ``flags`` is work space, a byte for each bit: to write a byte is far cheaper than to set a bit.
    """
    cdef Py_ssize_t words = words_for(count), step = 1, i
    cdef uint64_t word
    cdef int vertex, byte
    memset(flags, 0, 64 * words)
    for i in range(size):
        flags[faces[i]] = 1
    for i in range(words):
        word = 0
        for byte in range(8):
            word |= eight_bits(flags + 64 * i + 8 * byte) << 8 * byte
        table[i] = word
    for i in range(words):
        word = table[i]
        for vertex in range(6):
            word |= word >> (1 << vertex) & sets_without(vertex)
        table[i] = word
    while step < words:
        for i in range(words >> 1):
            table[i + (i & -step)] |= table[i + (i & -step) + step]
        step *= 2


cdef inline bint matches_up(uint64_t* table, int count) noexcept nogil:
    """For each vertex in turn, strike out all pairs of sets that differ in just that vertex.

    Such a matching is acyclic. So if nothing is left of a complex, not even the empty face, it is
    collapsible.
    """
    cdef Py_ssize_t words = words_for(count), step = 1, i, low
    cdef uint64_t word, pairs, left = 0
    cdef int vertex
    for i in range(words):
        word = table[i]
        for vertex in range(6):
            pairs = word & word >> (1 << vertex) & sets_without(vertex)
            word ^= pairs | pairs << (1 << vertex)
        table[i] = word
        left |= word
    while left and step < words:
        left = 0
        for i in range(words >> 1):
            low = i + (i & -step)
            word = table[low] ^ table[low + step]
            table[low] &= word
            table[low + step] &= word
            left |= word
        step *= 2
    return left == 0
