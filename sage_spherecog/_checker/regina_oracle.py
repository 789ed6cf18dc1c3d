"""The question that ``exact`` puts to Regina. It runs in a child process that has no Sage."""


def is_sphere(size: int, joins: list[tuple[int, int, int, list[int]]]) -> bool:
    """Decide a gluing. A join is a tetrahedron, its face, the partner, and the vertices' images."""
    import regina

    triangulation = regina.Triangulation3()
    tetrahedra = [triangulation.newTetrahedron() for _ in range(size)]
    for first, face, second, images in joins:
        tetrahedra[first].join(face, tetrahedra[second], regina.Perm4(images))
    regina.RandomEngine.reseedWithDefault()
    return bool(triangulation.isSphere())
