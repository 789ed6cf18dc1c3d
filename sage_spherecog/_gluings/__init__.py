"""Gluings of simplices: Delta-complexes, Regina triangulations and isomorphism signatures."""
