"""Random numbers and bit tricks shared by the kernels.

The generator is SplitMix64. It is ours rather than the C++ library's so that a seed gives the same
certificate on every platform.
"""

from libc.stdint cimport uint32_t, uint64_t


cdef extern from * nogil:
    int lowest_bit "__builtin_ctzll"(uint64_t)
    int leading_zeros "__builtin_clzll"(uint64_t)
    int bit_count "__builtin_popcountll"(uint64_t)
    void prefetch "__builtin_prefetch"(const void*)


cdef struct Random:
    uint64_t state


cdef inline uint64_t mix(uint64_t x) noexcept nogil:
    """Scramble the bits of ``x``, bijectively."""
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline Random seeded(uint64_t seed) noexcept nogil:
    cdef Random random
    random.state = mix(seed)
    return random


cdef inline uint64_t next64(Random* random) noexcept nogil:
    random.state += 0x9E3779B97F4A7C15ULL
    return mix(random.state)


cdef inline uint32_t below(Random* random, uint32_t bound) noexcept nogil:
    """Draw from ``0, ..., bound - 1``."""
    return ((next64(random) >> 32) * bound) >> 32


cdef inline double uniform(Random* random) noexcept nogil:
    """Draw from the interval [0, 1)."""
    return (next64(random) >> 11) / 9007199254740992.0
