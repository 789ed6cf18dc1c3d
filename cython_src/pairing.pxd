cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    CORNERS = 5  # at most
    EDGES = 10
    MASK = 31
    PERMUTATIONS = 120
    FLATTEN = 32  # the flag in the code of a move

ctypedef uint8_t Permutation

cdef struct Simplex:
    int32_t neighbour[CORNERS]
    Permutation gluing[CORNERS]
    int32_t vertex[CORNERS]  # a label, which ``Pairing.merged`` leads to the vertex
    int32_t edge[EDGES]  # labels that only the ``levelling`` kernel sets and reads
    int32_t name

cdef struct Tables:
    uint8_t corner[PERMUTATIONS][8]
    uint8_t face[PERMUTATIONS][MASK + 1]
    Permutation product[PERMUTATIONS][128]
    Permutation inverse[PERMUTATIONS]
    Permutation ending_in[CORNERS]  # the other corners in order, and then this one
    Permutation swap[CORNERS][8]
    uint8_t edge[EDGES]  # the masks, with those of a tetrahedron first
    uint8_t edge_number[MASK + 1]


@cython.final
cdef class Pairing:
    cdef Watch watch
    cdef const Tables* tables
    cdef int corners, whole  # the number of corners of a simplex, and the mask of them all
    cdef vector[Simplex] simplices
    cdef int32_t next_name
    cdef readonly int32_t vertices
    cdef vector[int32_t] merged
    cdef int32_t spokes[CORNERS]  # the labels for the edges from the next flip's apex
    cdef vector[int64_t] log
    # Classes of faces: ``marks[32 * simplex + mask]`` counts only if it exceeds ``forgotten``.
    cdef vector[int64_t] marks
    cdef int64_t classes, forgotten
    cdef vector[int32_t] queue, star, forest
    # For numbering: the least table so far, the one in the making, and the way back from it.
    cdef vector[int32_t] least, table, number
    cdef vector[Permutation] to_old

    cdef int forget_classes(self) except -1 nogil
    cdef int32_t class_of(self, int32_t simplex, int face) except -1 nogil
    cdef int are_apart(self, int32_t first, int32_t second) except -1 nogil
    cdef int join(self, int32_t first, int32_t second) except -1 nogil
    cdef int32_t vertex_at(self, int32_t simplex, int corner) noexcept nogil
    cdef int flip(self, int32_t simplex, int face) except -1 nogil
    cdef int flatten(self, int32_t simplex, int facet, int fewest_vertices) except -1 nogil
    cdef int collapse(self, int32_t simplex, int edge) except -1 nogil
    cdef void glue(self, int32_t simplex, int facet, int32_t other, Permutation p) noexcept nogil
    cdef void remove(self, int32_t* doomed, int count) noexcept nogil
    cdef int32_t fill_least(self, bint canonically) except -1 nogil
    cdef int number_from(self, int32_t start, bint better) except -1 nogil
    cdef bytes moves(self)
    cpdef tuple renumbered(self, bint canonically)


cdef inline int32_t root(int32_t* parent, int32_t node) noexcept nogil:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


cdef bytes as_bytes(const vector[int32_t]& table)
