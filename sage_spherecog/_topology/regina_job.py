"""The question that the search puts to Regina. It runs in a sidecar that has no Sage."""


def is_sphere(pairs: list[list[int]]) -> bool:
    """Decide the gluing of tetrahedra that joins these pairs of triangles, keeping their order.

    The triangle of tetrahedron ``t`` that is opposite its vertex ``i`` is called ``4 t + i``.
    """
    import regina

    def opposite_first(i: int) -> "regina.Perm4":
        return regina.Perm4([i, *(k for k in range(4) if k != i)])

    maps = [[opposite_first(j) * opposite_first(i).inverse() for j in range(4)] for i in range(4)]
    gluings = [(a // 4, a % 4, b // 4, maps[a % 4][b % 4]) for a, b in pairs]
    # The answer is exact. The seed only makes the running time repeatable.
    regina.RandomEngine.reseedWithDefault()
    return bool(regina.Triangulation3.fromGluings(len(pairs) // 2, gluings).isSphere())
