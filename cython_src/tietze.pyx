"""Simplify a presentation by Tietze moves, and keep a record of them.

Relators are cyclically reduced words in the letters ``k`` and ``-k``. Generators and relators keep
their numbers throughout: a relator that is used up becomes empty. There are three moves.

- ``ELIMINATE x j``: solve relator ``j`` for the generator ``x``, which it has once, and substitute.
- ``MULTIPLY i a j sign b``: multiply relator ``i``, rotated to begin at position ``a``, by relator
  ``j`` to the power ``sign``, rotated to begin at ``b``.
- ``SLIDE x y``: replace the letter ``x`` by ``x y`` everywhere, an automorphism of the free group.

``count[x]`` is the number of letters ``x`` and ``-x``, and ``holders[x]`` lists at least the
relators that have one. Work is counted in letters touched.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort, unique
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport mix
from sage_spherecog._kernels.watch cimport Watch

ctypedef vector[int] Word

cdef enum:
    ELIMINATE
    MULTIPLY
    SLIDE

cdef uint64_t BASE = 0x9E3779B97F4A7C15ULL  # of the rolling hash


cdef inline int push(Word& word, int letter) except -1 nogil:
    if not word.empty() and word.back() == -letter:
        word.pop_back()
    else:
        word.push_back(letter)
    return 0


cdef inline int cyclic(const Word& word, int64_t position) noexcept nogil:
    """Return the letter at a position less than twice the length."""
    cdef int64_t length = word.size()
    return word[position - length if position >= length else position]


cdef int power(const Word& word, int sign, Word& result) except -1 nogil:
    """Copy a word, or its inverse."""
    cdef size_t i
    result.resize(word.size())
    for i in range(word.size()):
        result[i] = word[i] if sign > 0 else -word[word.size() - 1 - i]
    return 0


cdef int hash_windows(const Word& word, int64_t width, vector[uint64_t]& hashes) except -1 nogil:
    """Hash the subword of this width at each position of a cyclic word."""
    cdef uint64_t value = 0, weight = 1
    cdef int64_t i
    for i in range(width):
        value = value * BASE + mix(word[i])
        weight *= BASE
    hashes.resize(word.size())
    for i in range(<int64_t>word.size()):
        hashes[i] = value
        value = value * BASE + mix(cyclic(word, i + width)) - weight * mix(word[i])
    return 0


@cython.final
cdef class Simplifier:
    cdef vector[Word] relators
    cdef vector[int64_t] count
    cdef vector[vector[int]] holders
    cdef vector[int] tally  # zero between uses
    cdef vector[vector[int]] moves
    cdef vector[pair[int, Word]] definitions
    cdef int64_t length, work
    cdef Watch watch

    cdef inline bint spend(self, int64_t work) except -1 nogil:
        """Count work, and tell whether any is left."""
        self.watch.check()
        self.work -= work + 4
        return self.work > 0

    cdef int record(self, int kind, int a, int b) except -1 nogil:
        self.moves.resize(self.moves.size() + 1)
        self.moves.back().push_back(kind)
        self.moves.back().push_back(a)
        self.moves.back().push_back(b)
        return 0

    cdef int replace(self, int i, const Word& word) except -1 nogil:
        """Make the cyclic reduction of a reduced word relator ``i``."""
        cdef int64_t k, start = 0, stop = word.size()
        cdef int x
        self.spend(word.size() + self.relators[i].size())
        while start < stop and word[start] == -word[stop - 1]:
            start += 1
            stop -= 1
        for x in self.relators[i]:
            self.count[abs(x)] -= 1
        self.length += stop - start - <int64_t>self.relators[i].size()
        self.relators[i].resize(stop - start)
        for k in range(start, stop):
            self.relators[i][k - start] = word[k]
            x = abs(word[k])
            self.count[x] += 1
            if self.holders[x].empty() or self.holders[x].back() != i:
                self.holders[x].push_back(i)
        return 0

    cdef int collect_holders(self, int x, vector[int]& result) except -1 nogil:
        """Tidy ``holders[x]``, and append it to ``result``."""
        cdef vector[int]* listed = &self.holders[x]
        self.spend(listed.size())
        sort(listed.begin(), listed.end())
        listed.erase(unique(listed.begin(), listed.end()), listed.end())
        result.insert(result.end(), listed.begin(), listed.end())
        return 0

    cdef int substitute(self, int x, const Word& image) except -1 nogil:
        """Replace the letter ``x`` by a word, everywhere."""
        cdef Word word, backward
        cdef vector[int] holders
        cdef int i, letter
        cdef size_t k
        power(image, -1, backward)
        self.collect_holders(abs(x), holders)
        self.definitions.push_back(pair[int, Word](x, image))
        for i in holders:
            word.clear()
            for letter in self.relators[i]:
                if letter == x:
                    for k in range(image.size()):
                        push(word, image[k])
                elif letter == -x:
                    for k in range(image.size()):
                        push(word, backward[k])
                else:
                    push(word, letter)
            self.replace(i, word)
        return 0

    cdef int64_t growth(self, int j, int64_t* position) except? -1 nogil:
        """Find the best letter to eliminate by relator ``j``, and bound the growth in length.

        The position is -1 if no generator occurs exactly once.
        """
        cdef Word* word = &self.relators[j]
        cdef int64_t k, fewest = 0, length = word.size()
        cdef int x
        self.spend(length)
        position[0] = -1
        for x in word[0]:
            self.tally[abs(x)] += 1
        for k in range(length):
            x = abs(word[0][k])
            if self.tally[x] == 1 and (position[0] < 0 or self.count[x] < fewest):
                position[0], fewest = k, self.count[x]
        for x in word[0]:
            self.tally[abs(x)] = 0
        return (fewest - 1) * (length - 2) - length

    cdef int eliminate(self, int j, int64_t position) except -1 nogil:
        cdef Word rest
        cdef int x = self.relators[j][position]
        cdef int64_t k
        for k in range(1, <int64_t>self.relators[j].size()):
            rest.push_back(cyclic(self.relators[j], position + k))
        self.record(ELIMINATE, abs(x), j)
        self.substitute(-x, rest)
        return 0

    cdef bint eliminate_some(self, int64_t allowance) except -1 nogil:
        """Eliminate generators, the cheapest first, while the length grows by at most so much."""
        cdef vector[pair[int64_t, int]] candidates
        cdef pair[int64_t, int] candidate
        cdef int64_t growth, position, limit = self.length + allowance
        cdef size_t before = self.moves.size()
        cdef int j
        for j in range(<int>self.relators.size()):
            if not self.relators[j].empty():
                growth = self.growth(j, &position)
                if position >= 0 and growth <= allowance:
                    candidates.push_back(pair[int64_t, int](growth, j))
        sort(candidates.begin(), candidates.end())
        for candidate in candidates:
            if self.work <= 0:
                break
            growth = self.growth(candidate.second, &position)
            if position < 0 or growth > max(candidate.first, 0):
                continue
            # The first may use the whole allowance, the others only a tenth of the length.
            if growth <= 0 or self.length + growth <= limit:
                if self.moves.size() == before:
                    limit = min(limit, self.length + self.length // 10)
                self.eliminate(candidate.second, position)
        return self.moves.size() > before

    cdef bint multiply(self, int i, int64_t a, int j, int sign, int64_t b) except -1 nogil:
        """Make the move ``MULTIPLY`` if it shortens relator ``i``."""
        cdef Word word, factor
        cdef int64_t k
        power(self.relators[j], sign, factor)
        for k in range(<int64_t>self.relators[i].size()):
            word.push_back(cyclic(self.relators[i], a + k))
        for k in range(<int64_t>factor.size()):
            push(word, cyclic(factor, b + k))
        if word.size() >= self.relators[i].size():
            return False
        self.record(MULTIPLY, i, a)
        self.moves.back().push_back(j)
        self.moves.back().push_back(sign)
        self.moves.back().push_back(b)
        self.replace(i, word)
        return True

    cdef int shorten_by(self, int j) except -1 nogil:
        """Shorten the relators that share more than half of relator ``j``."""
        cdef int64_t length = self.relators[j].size(), width = length // 2 + 1
        cdef int64_t k, slot, size = 16
        cdef vector[uint64_t] own, other, keys
        cdef vector[int64_t] places  # 1 + a position in the relator, minus that for its inverse
        cdef Word word
        cdef int i, sign
        while size < 8 * length:
            size *= 2
        keys.resize(size)
        places.resize(size)
        for sign in range(-1, 2, 2):
            power(self.relators[j], sign, word)
            hash_windows(word, width, own)
            for k in range(length):
                slot = mix(own[k]) & (size - 1)
                while places[slot] and keys[slot] != own[k]:
                    slot = (slot + 1) & (size - 1)
                keys[slot], places[slot] = own[k], sign * (k + 1)

        # More than half of a cyclic word includes one of two opposite letters.
        cdef vector[int] targets
        self.collect_holders(abs(word[0]), targets)
        self.collect_holders(abs(word[length // 2]), targets)
        sort(targets.begin(), targets.end())
        targets.erase(unique(targets.begin(), targets.end()), targets.end())
        self.spend(4 * length)
        cdef bint shortened
        for i in targets:
            shortened = i != j
            while shortened and <int64_t>self.relators[i].size() >= length:
                if not self.spend(self.relators[i].size()):
                    return 0
                shortened = False
                hash_windows(self.relators[i], width, other)
                for k in range(<int64_t>other.size()):
                    slot = mix(other[k]) & (size - 1)
                    while places[slot] and keys[slot] != other[k]:
                        slot = (slot + 1) & (size - 1)
                    if places[slot]:
                        # Bring the shared subword to the end, and its inverse to the front.
                        sign = 1 if places[slot] > 0 else -1
                        shortened = self.multiply(
                            i,
                            (k + width) % <int64_t>other.size(),
                            j,
                            -sign,
                            (2 * length - (sign * places[slot] - 1) - width) % length,
                        )
                        break
        return 0

    cdef bint shorten(self) except -1 nogil:
        cdef vector[pair[size_t, int]] order
        cdef pair[size_t, int] entry
        cdef size_t before = self.moves.size()
        cdef int j
        for j in range(<int>self.relators.size()):
            order.push_back(pair[size_t, int](self.relators[j].size(), j))
        sort(order.begin(), order.end())
        for entry in order:
            if self.spend(0) and not self.relators[entry.second].empty():
                self.shorten_by(entry.second)
        return self.moves.size() > before

    cdef bint slide(self) except -1 nogil:
        """For each letter ``x`` that is mostly followed by one ``y``, absorb ``y`` into ``x``."""
        cdef vector[int] followers, holders
        cdef Word image
        cdef size_t before = self.moves.size()
        cdef int64_t k, votes
        cdef int x, y, i, generators = self.count.size() - 1
        cdef Word* word
        for x in range(-generators, generators + 1):
            if self.count[abs(x)] == 0 or self.work <= 0:
                continue
            followers.clear()
            holders.clear()
            self.collect_holders(abs(x), holders)
            for i in holders:
                word = &self.relators[i]
                self.spend(word.size())
                for k in range(<int64_t>word.size()):
                    if word[0][k] == x:
                        followers.push_back(cyclic(word[0], k + 1))
                    elif word[0][k] == -x:
                        followers.push_back(-cyclic(word[0], k + word.size() - 1))
            # Boyer and Moore's majority vote, and its recount.
            votes, y = 0, x
            for i in followers:
                if votes == 0:
                    y = i
                votes += 1 if i == y else -1
            votes = 0
            for i in followers:
                votes += 1 if i == y else -1
            if votes > 0 and y != x:
                image.assign(1, x)
                image.push_back(-y)
                self.record(SLIDE, x, -y)
                self.substitute(x, image)
        return self.moves.size() > before

    cdef int run(self, int64_t longest) except -1 nogil:
        while self.length and self.spend(self.relators.size() + self.count.size()):
            if not (
                self.eliminate_some(0)
                or self.shorten()
                or self.slide()
                or self.eliminate_some(max(longest - self.length, 0))
            ):
                break
        return 0


def simplify(int generators, relators, int64_t longest, int64_t work, Watch watch):
    """Return the new relators, the moves, the substitutions ``(letter, word)`` and the work left.

    Generators are eliminated as long as that leaves the total length within ``longest``.
    """
    cdef Simplifier simplifier = Simplifier()
    cdef int i
    simplifier.watch = watch
    simplifier.work = work
    simplifier.count.resize(generators + 1)
    simplifier.tally.resize(generators + 1)
    simplifier.holders.resize(generators + 1)
    simplifier.relators.resize(len(relators))
    for i, word in enumerate(relators):
        simplifier.replace(i, word)
    with nogil:
        simplifier.run(longest)
    return simplifier.relators, simplifier.moves, simplifier.definitions, simplifier.work
