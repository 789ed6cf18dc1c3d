"""Moves on closed gluings of tetrahedra or pentachora."""
