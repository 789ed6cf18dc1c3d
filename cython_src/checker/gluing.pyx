"""A closed gluing of tetrahedra or pentachora, on which the checker replays moves.

A face of a simplex is a bit mask of its corners. Each simplex knows, for each facet, its neighbour
and the map from its own corners to the neighbour's, and for each face a label. Two faces are one
cell of the gluing exactly when ``parent`` leads their labels to the same root. No move ever splits
a cell, so a move costs no more than the simplices that it removes and makes.

A proof calls a simplex by a number that is never used again. Its *slot* in memory is.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    MOST = 5  # corners
    FACES = 32
    FLATTEN = 32  # the flag in the code of a move
    NONE = -1

cdef struct Map:
    uint8_t to[MOST]

cdef struct Simplex:
    int32_t number
    int32_t neighbour[MOST]
    Map map[MOST]
    int32_t label[FACES]

cdef struct Face:
    int32_t slot
    int mask

cdef Map IDENTITY
IDENTITY.to = [0, 1, 2, 3, 4]


class Improper(Exception):
    """The gluing, a move or a Morse step is not what the rule demands."""


cdef inline int require(bint condition, const char* reason) except -1 nogil:
    if not condition:
        with gil:
            raise Improper(reason.decode())
    return 0


cdef inline Map after(Map p, Map q) noexcept nogil:
    cdef int i
    for i in range(MOST):
        q.to[i] = p.to[q.to[i]]
    return q


cdef inline Map inverse(Map p) noexcept nogil:
    cdef Map q = IDENTITY
    cdef int i
    for i in range(MOST):
        q.to[p.to[i]] = i
    return q


cdef inline Map swapped(Map p, int a, int b) noexcept nogil:
    p.to[a], p.to[b] = p.to[b], p.to[a]
    return p


cdef inline bint agree(Map p, Map q, int face) noexcept nogil:
    cdef int i, differing = 0
    for i in range(MOST):
        differing |= (p.to[i] != q.to[i]) << i
    return differing & face == 0


cdef inline int image(Map p, int face) noexcept nogil:
    cdef int i, moved = 0
    for i in range(MOST):
        moved |= (face >> i & 1) << p.to[i]
    return moved


cdef inline int corner_count(int face) noexcept nogil:
    return (face & 1) + (face >> 1 & 1) + (face >> 2 & 1) + (face >> 3 & 1) + (face >> 4 & 1)


cdef inline int first_corner(int face) noexcept nogil:
    return corner_count((face & -face) - 1)


@cython.final
cdef class Moving:
    """Made by ``glued``. A tetrahedron has a fifth corner too, which all maps fix."""

    cdef Watch watch
    cdef readonly int corners
    cdef int whole
    cdef vector[Simplex] simplices
    cdef vector[int32_t] slot_of, free_slots, parent

    def __cinit__(self, int corners, int32_t count, Watch watch not None):
        require(4 <= corners <= MOST and count > 0, "there are no tetrahedra or pentachora")
        self.corners, self.whole, self.watch = corners, (1 << corners) - 1, watch
        self.simplices.reserve(count)
        for _ in range(count):
            self.make()

    def __len__(self):
        return self.simplices.size() - self.free_slots.size()

    cdef int32_t make(self) except -1 nogil:
        """Return the slot of a new simplex, which has the next number and is not glued yet."""
        cdef Simplex* made
        cdef int32_t slot
        cdef int i
        if self.free_slots.empty():
            self.free_slots.push_back(self.simplices.size())
            self.simplices.resize(self.simplices.size() + 1)
        slot = self.free_slots.back()
        self.free_slots.pop_back()
        made = &self.simplices[slot]
        made.number = self.slot_of.size()
        self.slot_of.push_back(slot)
        for i in range(MOST):
            made.neighbour[i] = NONE
        for i in range(FACES):
            made.label[i] = NONE
        return slot

    cdef int discard(self, int32_t slot) except -1 nogil:
        self.slot_of[self.simplices[slot].number] = NONE
        self.free_slots.push_back(slot)
        return 0

    cdef int32_t find(self, int64_t number, int64_t mask) except -1 nogil:
        """Return the slot of a face that a proof names. Every number in a proof passes here."""
        require(
            0 <= number < <int64_t>self.slot_of.size()
            and self.slot_of[number] != NONE
            and 0 < mask <= self.whole,
            "the proof names a face that does not exist",
        )
        return self.slot_of[number]

    cdef void glue(self, int32_t slot, int facet, int32_t other, Map p) noexcept nogil:
        self.simplices[slot].neighbour[facet], self.simplices[slot].map[facet] = other, p
        self.simplices[other].neighbour[p.to[facet]] = slot
        self.simplices[other].map[p.to[facet]] = inverse(p)

    cdef int32_t new_label(self) except -1 nogil:
        if self.parent.size() == INT32_MAX:
            raise MemoryError("the moves make too many faces")
        self.parent.push_back(self.parent.size())
        return self.parent.back()

    cdef int32_t cell(self, int32_t slot, int mask) noexcept nogil:
        cdef int32_t label = self.simplices[slot].label[mask]
        while self.parent[label] != label:
            self.parent[label] = self.parent[self.parent[label]]
            label = self.parent[label]
        return label

    cdef int merge(self, int32_t cell, int32_t twin) except -1 nogil:
        """Make two cells one. If that never fails, the pairs of a move form a forest."""
        require(cell != twin, "a move would crush a cycle")
        self.parent[max(cell, twin)] = min(cell, twin)
        return 0

    cdef int label_cells(self) except -1 nogil:
        """Label a gluing on which no move has been made, and see that no face is twisted."""
        # For each face, the map that takes the first face of its cell there.
        cdef vector[Map] carried = vector[Map](FACES * self.simplices.size())
        cdef vector[Face] waiting
        cdef Face face, twin
        cdef Simplex* at
        cdef Map p
        cdef size_t slot
        cdef int mask, facet
        for slot in range(self.simplices.size()):
            if slot % 1024 == 1023:
                self.watch.check()
            for mask in range(1, self.whole + 1):
                if self.simplices[slot].label[mask] != NONE:
                    continue
                self.simplices[slot].label[mask] = self.new_label()
                carried[FACES * slot + mask] = IDENTITY
                waiting.push_back(Face(slot, mask))
                while not waiting.empty():
                    face, at = waiting.back(), &self.simplices[waiting.back().slot]
                    waiting.pop_back()
                    for facet in range(self.corners):
                        if face.mask >> facet & 1:
                            continue
                        twin = Face(at.neighbour[facet], image(at.map[facet], face.mask))
                        p = after(at.map[facet], carried[FACES * <size_t>face.slot + face.mask])
                        if self.simplices[twin.slot].label[twin.mask] == NONE:
                            self.simplices[twin.slot].label[twin.mask] = at.label[face.mask]
                            carried[FACES * <size_t>twin.slot + twin.mask] = p
                            waiting.push_back(twin)
                        else:
                            require(agree(p, carried[FACES * <size_t>twin.slot + twin.mask], mask),
                                    "a face is glued to itself")
        return 0

    def play(self, const int64_t[:] moves not None, bint collapses):
        """Make the moves: ``64 * simplex + mask``, plus 32 to flatten, complemented to collapse."""
        cdef Py_ssize_t i
        cdef int64_t code
        with nogil:
            for i in range(moves.shape[0]):
                if i % 256 == 255:
                    self.watch.check()
                code = moves[i]
                if code < 0:
                    require(collapses, "this rule has no edge collapses")
                    self.collapse(Face(self.find(~code >> 6, ~code & 63), ~code & 63))
                elif code & FLATTEN:
                    self.flatten(Face(self.find(code >> 6, code & 31), code & 31))
                else:
                    self.flip(Face(self.find(code >> 6, code & 31), code & 31))

    cdef int flip(self, Face face) except -1 nogil:
        """Remove ``face`` by a Pachner move: swap two parts of a larger simplex's boundary.

        That one has the corners of our simplex and one more, w. Its facet without the corner i is
        given our corners, with w in the place of i. For i outside ``face`` these are the old
        neighbours, which go with our simplex; for i inside, they are the new simplices.
        """
        cdef Simplex own = self.simplices[face.slot]
        cdef Simplex* other
        cdef int32_t new[MOST]
        # The label of the face that consists of w and of the corners in a mask.
        cdef int32_t with_w[FACES]
        cdef int outside = self.whole ^ face.mask, a, b, c, mask
        for mask in range(FACES):
            with_w[mask] = NONE
        for b in range(self.corners):
            if not outside >> b & 1:
                continue
            require(own.neighbour[b] != face.slot, "a Pachner move has a simplex twice")
            other = &self.simplices[own.neighbour[b]]
            for c in range(b):
                if outside >> c & 1:
                    require(own.neighbour[c] != own.neighbour[b],
                            "a Pachner move has a simplex twice")
                    a = own.map[b].to[c]
                    require(
                        other.neighbour[a] == own.neighbour[c]
                        and agree(after(other.map[a], own.map[b]), swapped(own.map[c], b, c), 31),
                        "a Pachner move is made at a face with the wrong link",
                    )
            for mask in range(self.whole):
                if with_w[mask] == NONE and not mask >> b & 1:
                    with_w[mask] = other.label[image(own.map[b], mask | 1 << b)]
        for mask in range(self.whole):
            if with_w[mask] == NONE:
                with_w[mask] = self.new_label()
        for a in range(self.corners):
            if outside >> a & 1:
                continue
            new[a] = self.make()
            other = &self.simplices[new[a]]
            for mask in range(1, self.whole + 1):
                other.label[mask] = with_w[mask ^ 1 << a] if mask >> a & 1 else own.label[mask]
            for b in range(self.corners):
                if b == a:
                    self.inherit(new[a], a, face.slot, IDENTITY)
                elif outside >> b & 1:
                    self.inherit(new[a], b, own.neighbour[b], swapped(own.map[b], a, b))
                elif b < a:
                    self.glue(new[a], b, new[b], swapped(IDENTITY, a, b))
        for b in range(self.corners):
            if outside >> b & 1:
                self.discard(own.neighbour[b])
        return self.discard(face.slot)

    cdef void inherit(self, int32_t heir, int facet, int32_t owner, Map p) noexcept nogil:
        """Glue ``facet`` of ``heir`` to what is now glued to its image under ``p`` in ``owner``."""
        cdef Simplex* old = &self.simplices[owner]
        self.glue(heir, facet, old.neighbour[p.to[facet]], after(old.map[p.to[facet]], p))

    cdef void bypass(self, int32_t slot, int facet, int32_t other, Map p) noexcept nogil:
        """Glue what lies beyond ``facet`` to what lies beyond its image under ``p``."""
        cdef Map out = self.simplices[slot].map[facet]
        self.inherit(
            self.simplices[slot].neighbour[facet], out.to[facet], other, after(p, inverse(out)))

    cdef int flatten(self, Face shared) except -1 nogil:
        """Remove two simplices that one map glues along the facets opposite the corners ``shared``.

        They form a pillow. It is flattened along arcs, which join each face that contains
        ``shared`` to its twin. If these pairs of cells form a forest, then the preimage of each
        point is a tree. A PL map of a closed manifold with collapsible preimages keeps the PL type
        (Cohen 1967).
        """
        cdef Simplex* top = &self.simplices[shared.slot]
        cdef int32_t other = top.neighbour[first_corner(shared.mask)]
        cdef Map p = top.map[first_corner(shared.mask)]
        cdef int i, mask
        require(other != shared.slot and shared.mask != self.whole, "there is no such pillow")
        for i in range(self.corners):
            if shared.mask >> i & 1:
                require(top.neighbour[i] == other and agree(top.map[i], p, 31),
                        "there is no such pillow")
        for mask in range(self.whole):
            if mask & shared.mask == shared.mask:
                self.merge(self.cell(shared.slot, mask), self.cell(other, image(p, mask)))
        for i in range(self.corners):
            if not shared.mask >> i & 1:
                self.bypass(shared.slot, i, other, p)
        self.discard(other)
        return self.discard(shared.slot)

    cdef int collapse(self, Face edge) except -1 nogil:
        """Shrink ``edge`` to a point, and each simplex on it to a facet.

        The segments parallel to the edge shrink too. In each cell on the edge, they join the two
        faces that omit one of its ends. If these pairs form a forest, Cohen's theorem holds again.
        """
        cdef vector[Face] star
        cdef unordered_set[int32_t] met, paired
        cdef Simplex* at
        cdef size_t done = 0
        cdef int i, a, b, mask, copies
        require(corner_count(edge.mask) == 2, "a collapse is made at a face that is no edge")
        cdef int32_t own = self.cell(edge.slot, edge.mask)
        star.push_back(edge)
        met.insert(edge.slot)
        while done < star.size():
            edge, at = star[done], &self.simplices[star[done].slot]
            done += 1
            copies = 0
            for mask in range(1, self.whole):
                copies += self.cell(edge.slot, mask) == own
            require(copies == 1, "a simplex has the collapsed edge twice")
            for i in range(self.corners):
                if not edge.mask >> i & 1 and met.insert(at.neighbour[i]).second:
                    star.push_back(Face(at.neighbour[i], image(at.map[i], edge.mask)))
        for edge in star:
            a, b = first_corner(edge.mask), first_corner(edge.mask & (edge.mask - 1))
            for mask in range(self.whole + 1):
                if mask & edge.mask != edge.mask:
                    continue
                if paired.insert(self.cell(edge.slot, mask)).second:
                    self.merge(self.cell(edge.slot, mask ^ 1 << a),
                               self.cell(edge.slot, mask ^ 1 << b))
            self.bypass(edge.slot, a, edge.slot, swapped(IDENTITY, a, b))
            self.discard(edge.slot)
        return 0

    def renumbered(self, int64_t first, corners):
        """Number the gluing breadth first. The new corner i of ``first`` was ``corners[i]``.

        Each further component starts from its lowest simplex, whose corners stay.
        """
        cdef Moving fresh = Moving(self.corners, len(self), self.watch)
        cdef vector[int32_t] order, place = vector[int32_t](self.simplices.size(), NONE)
        cdef vector[Map] to_old = vector[Map](self.simplices.size(), IDENTITY)
        cdef int32_t done, slot = self.find(first, 1), other, lowest = 0
        cdef Simplex* at
        cdef Map p
        cdef int i
        require(sorted(corners) == list(range(self.corners)), "a new numbering orders no corners")
        for i in range(self.corners):
            to_old[slot].to[i] = corners[i]
        for done in range(<int32_t>fresh.simplices.size()):
            if done == <int32_t>order.size():
                while slot == NONE or place[slot] != NONE:
                    slot = self.slot_of[lowest]
                    lowest += 1
                place[slot] = done
                order.push_back(slot)
            slot, at = order[done], &self.simplices[order[done]]
            for i in range(self.corners):
                other = at.neighbour[to_old[slot].to[i]]
                p = after(at.map[to_old[slot].to[i]], to_old[slot])
                if place[other] == NONE:
                    place[other], to_old[other] = order.size(), p
                    order.push_back(other)
                fresh.glue(done, i, place[other], after(inverse(to_old[other]), p))
        fresh.label_cells()
        return fresh

    def joins(self):
        """Return each join once, as ``Gluing`` has them, with the simplices in order of number."""
        cdef Simplex* at
        cdef int32_t slot
        cdef int facet
        place = {slot: i for i, slot in enumerate([s for s in self.slot_of if s != NONE])}
        joins = []
        for slot in place:
            at = &self.simplices[slot]
            for facet in range(self.corners):
                if (place[slot], facet) < (place[at.neighbour[facet]], at.map[facet].to[facet]):
                    to = [-1 if i == facet else at.map[facet].to[i] for i in range(self.corners)]
                    joins.append((place[slot], place[at.neighbour[facet]], tuple(to)))
        return tuple(joins)

    cdef vector[Face] cells(self) except *:
        """Return for each label a face of the cell that has it as root, or else the mask 0."""
        cdef vector[Face] faces = vector[Face](self.parent.size(), Face(NONE, 0))
        cdef int32_t slot
        cdef int mask
        for slot in self.slot_of:
            for mask in range(1, self.whole + 1 if slot != NONE else 0):
                if faces[self.cell(slot, mask)].mask == 0:
                    faces[self.cell(slot, mask)] = Face(slot, mask)
        return faces

    def f_vector(self):
        cdef int32_t counts[MOST + 1]
        cdef Face face
        counts[:] = [0, 0, 0, 0, 0, 0]
        for face in self.cells():
            counts[corner_count(face.mask)] += 1
        return list(counts)[1 : self.corners + 1]

    def vertex_links(self):
        """Return the link of each vertex of the pentachora, by the least simplex and mask at it.

        A link has a tetrahedron for each corner at the vertex, with the other corners in order.
        """
        require(self.corners == MOST and self.free_slots.empty(), "moves come after the links")
        cdef vector[int32_t] place, sizes = vector[int32_t](self.parent.size())
        cdef int32_t slot, vertex
        cdef Simplex* at
        cdef Moving link
        cdef Map p
        cdef int corner, facet, beyond
        for slot in range(<int32_t>self.simplices.size()):
            for corner in range(MOST):
                place.push_back(sizes[self.cell(slot, 1 << corner)])
                sizes[self.cell(slot, 1 << corner)] += 1
        links, named = {}, {}
        for slot in range(<int32_t>self.simplices.size()):
            at = &self.simplices[slot]
            for corner in range(MOST):
                vertex = self.cell(slot, 1 << corner)
                if vertex not in links:
                    links[vertex] = Moving(MOST - 1, sizes[vertex], self.watch)
                    named[at.number, 1 << corner] = links[vertex]
                link = links[vertex]
                for facet in range(MOST - 1):
                    p = after(at.map[ending_in(corner).to[facet]], ending_in(corner))
                    beyond = p.to[MOST - 1]
                    link.glue(place[MOST * slot + corner], facet,
                              place[MOST * at.neighbour[ending_in(corner).to[facet]] + beyond],
                              after(inverse(ending_in(beyond)), p))
        for link in links.values():
            link.label_cells()
        return named

    def morse_vector(self, steps):
        """Remove all the cells by ``[free face, coface]`` and ``[critical cell]``, and count these.

        A cell that has a face twice counts twice among its cofaces, so that face is not free.
        """
        cdef vector[Face] faces = self.cells()
        cdef vector[int32_t] cofaces = vector[int32_t](faces.size())
        cdef int64_t left = 0
        cdef int32_t cell, free
        cdef Face face
        for face in faces:
            left += face.mask != 0
            self.count_in_boundary(face, cofaces.data(), 1)
        critical = [0] * self.corners
        for step in steps:
            require(type(step) is list and 1 <= len(step) <= 2,
                    "a Morse step must name one face or two")
            if left % 1024 < 2:
                self.watch.check()
            free, cell = self.named_cell(step[0]), self.named_cell(step[len(step) - 1])
            if len(step) == 1:
                critical[corner_count(faces[cell].mask) - 1] += 1
            else:
                require(cofaces[free] == 1, "a face is not free when it is collapsed")
                self.remove(cell, faces[cell], cofaces.data())
            self.remove(free, faces[free], cofaces.data())
            left -= len(step)
        require(left == 0, "the Morse steps do not remove exactly the complex")
        return critical

    cdef int32_t named_cell(self, name) except -1:
        require(
            type(name) is list and len(name) == 2
            and is_index(name[0]) and is_index(name[1]),
            "the proof names a face that does not exist",
        )
        return self.cell(self.find(name[0], name[1]), name[1])

    cdef int remove(self, int32_t cell, Face face, int32_t* cofaces) except -1 nogil:
        require(cofaces[cell] == 0, "a cell is removed before a coface, or twice")
        cofaces[cell] = NONE
        self.count_in_boundary(face, cofaces, -1)
        return 0

    cdef void count_in_boundary(self, Face face, int32_t* cofaces, int change) noexcept nogil:
        cdef int i
        for i in range(self.corners):
            if face.mask >> i & 1 and face.mask != 1 << i:
                cofaces[self.cell(face.slot, face.mask ^ 1 << i)] += change


cdef inline bint is_index(value) except -1:
    return type(value) is int and 0 <= value < INT32_MAX


cdef inline Map ending_in(int corner) noexcept nogil:
    """Return the other corners in order, and then ``corner``."""
    cdef Map p = IDENTITY
    cdef int i
    for i in range(corner, MOST - 1):
        p = swapped(p, i, i + 1)
    return p


def glued(int corners, int32_t count, const int32_t[:, :] joins not None, Watch watch not None):
    """Return the gluing with these joins, or ``None`` unless they pair off all the facets.

    A row is a simplex, its neighbour, and the image of each corner, or -1 opposite the facet.
    """
    if joins.shape[1] != corners + 2 or 2 * joins.shape[0] != corners * <int64_t>count:
        return None
    cdef Moving moving = Moving(corners, count, watch)
    cdef Py_ssize_t row
    cdef int32_t slot, other, to
    cdef int i, facet, reached
    cdef Map p = IDENTITY
    for row in range(joins.shape[0]):
        slot, other, facet, reached = joins[row, 0], joins[row, 1], NONE, 0
        for i in range(corners):
            to = joins[row, 2 + i]
            if 0 <= to < corners:
                p.to[i], reached = to, reached | 1 << to
            elif to == NONE and facet == NONE:
                facet = i
            else:
                return None
        if facet == NONE or corner_count(reached) != corners - 1:
            return None
        p.to[facet] = first_corner(~reached)
        if not (
            0 <= slot < count and 0 <= other < count
            and (slot != other or facet != p.to[facet])
            and moving.simplices[slot].neighbour[facet] == NONE
            and moving.simplices[other].neighbour[p.to[facet]] == NONE
        ):
            return None
        moving.glue(slot, facet, other, p)
    moving.label_cells()
    return moving
