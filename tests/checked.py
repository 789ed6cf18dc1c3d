"""Helpers for tests that ask questions."""

from hypothesis import settings
from sage.misc.unknown import Unknown

from sage_spherecog import Certificate


def seeded(examples):
    return settings(derandomize=True, database=None, deadline=None, max_examples=examples)


def verified(question, facets, **options):
    """Return the answer, once its certificate has been through JSON and the checker."""
    answer, why = question(facets, certificate=True, **options)
    assert why.answer is answer
    assert "damaged" not in repr(why)
    if answer is not Unknown:
        stored = Certificate.from_json(why.to_json())
        assert stored.refusal(facets, assume_manifold=options.get("assume_manifold", False)) is None
    return answer
