"""Read the fundamental group off a Morse matching.

A *word* is a list of letters: ``k`` for the k-th generator, counted from 1, and ``-k`` for its
inverse. Edges point from their first vertex to their second, so the columns ``bc, ac, ab`` of a
triangle's boundary give the relation ``ab bc = ac``.

The edges matched with vertices form a spanning tree and are trivial. The critical edges are the
generators. An edge matched with a triangle is expressed by that triangle's relation in two edges
that are removed later, so one backward pass over the steps evaluates every edge.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch


cdef struct Span:
    int64_t start
    int64_t stop


cdef inline void append(
    vector[int]& letters, int64_t start, Span word, bint inverted
) noexcept nogil:
    """Multiply the word that begins at ``start`` and ends ``letters`` by an earlier one."""
    cdef int64_t i
    cdef int letter
    for i in range(word.stop - word.start):
        letter = -letters[word.stop - 1 - i] if inverted else letters[word.start + i]
        if <int64_t>letters.size() > start and letters.back() == -letter:
            letters.pop_back()
        else:
            letters.push_back(letter)


def relators(
    const int32_t[:, :] boundary,
    const int32_t[:, :] steps,
    const int32_t[:] generators,
    int64_t edge_count,
    int64_t limit,
    Watch watch,
):
    """Return the cyclically reduced words round the critical triangles, and the letters written.

    ``boundary`` and ``steps`` are those of level 2. In place of the words there is ``None`` if
    more than ``limit`` letters would have to be written.
    """
    cdef vector[uint8_t] needed
    cdef vector[Span] words
    cdef vector[Span] loops
    cdef vector[int] letters
    cdef int64_t i, start, stop, written = 0
    cdef int32_t triangle, free, bc, ac, ab
    needed.resize(edge_count)
    words.resize(edge_count)
    for i in range(generators.shape[0]):
        letters.push_back(i + 1)
        words[generators[i]] = Span(i, i + 1)

    with nogil:
        for i in range(steps.shape[0]):
            if i % 4096 == 0:
                watch.check()
            triangle, free = steps[i, 0], steps[i, 1]
            if free < 0 or needed[free]:
                needed[boundary[triangle, 0]] = True
                needed[boundary[triangle, 1]] = True
                needed[boundary[triangle, 2]] = True

        for i in range(steps.shape[0] - 1, -1, -1):
            triangle, free = steps[i, 0], steps[i, 1]
            if free >= 0 and not needed[free]:
                continue
            watch.check()
            bc, ac, ab = boundary[triangle, 0], boundary[triangle, 1], boundary[triangle, 2]
            written += words[bc].stop + words[ac].stop + words[ab].stop
            written -= words[bc].start + words[ac].start + words[ab].start
            if written > limit:
                break
            start = letters.size()
            # Room is made here, where a failure to allocate becomes a MemoryError.
            if letters.capacity() < <size_t>(written + generators.shape[0]):
                letters.reserve(min(2 * written, limit) + generators.shape[0])
            if free == ac:
                append(letters, start, words[ab], False)
                append(letters, start, words[bc], False)
            elif free == ab:
                append(letters, start, words[ac], False)
                append(letters, start, words[bc], True)
            elif free == bc:
                append(letters, start, words[ab], True)
                append(letters, start, words[ac], False)
            else:
                append(letters, start, words[ab], False)
                append(letters, start, words[bc], False)
                append(letters, start, words[ac], True)
            stop = letters.size()
            if free >= 0:
                words[free].start, words[free].stop = start, stop
                continue
            while start < stop and letters[start] == -letters[stop - 1]:
                start += 1
                stop -= 1
            loops.resize(loops.size() + 1)
            loops.back().start, loops.back().stop = start, stop

    if written > limit:
        return None, written
    result = []
    for i in range(<int64_t>loops.size() - 1, -1, -1):
        watch.check()
        result.append([letters[start] for start in range(loops[i].start, loops[i].stop)])
    return result, written


def extend_action(
    const int32_t[:, :] boundary, const int32_t[:, :] steps, uint8_t[:, ::1] images, Watch watch
):
    """Fill in the rows of ``images``, a permutation for each edge, that level 2 has matched."""
    cdef int64_t i
    cdef int point, degree = images.shape[1]
    cdef int32_t triangle, free, bc, ac, ab
    cdef uint8_t[256] inverse
    with nogil:
        for i in range(steps.shape[0] - 1, -1, -1):
            if i % 1024 == 0:
                watch.check()
            triangle, free = steps[i, 0], steps[i, 1]
            bc, ac, ab = boundary[triangle, 0], boundary[triangle, 1], boundary[triangle, 2]
            if free == ac:
                for point in range(degree):
                    images[ac, point] = images[bc, images[ab, point]]
            elif free == bc:
                for point in range(degree):
                    images[bc, images[ab, point]] = images[ac, point]
            elif free == ab:
                for point in range(degree):
                    inverse[images[bc, point]] = point
                for point in range(degree):
                    images[ab, point] = inverse[images[ac, point]]
