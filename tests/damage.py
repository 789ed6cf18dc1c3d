"""Damage the numbers in a proof, be they in lists or in the arrays that the search left."""

from dataclasses import fields, is_dataclass, replace

import numpy as np

from sage_spherecog import Certificate

EXTREMES = [-1, -2, 0, 1, 63, 64, 2**16, 2**31 - 1, -(2**31 - 1), -(2**31)]


def damaged(why, random):
    """Return a certificate that differs from ``why`` in about one place."""
    proof, links = why._proof, list(why._link_table())
    if links and random.random() < 0.5:
        links = _changed(links, random)
    else:
        proof = _changed(proof, random)
    return Certificate._new(
        claim=why.claim,
        answer=why._answer,
        dimension=why._dimension,
        vertices=why._vertices,
        proof=proof,
        links=links,
        assumed=why._assumed,
    )


def _changed(value, random):
    """Walk down at random, copying only what is on the way."""
    if callable(value):
        value = value()
    if isinstance(value, dict):
        keys = sorted(value.keys() - {"rule"})
        return (
            {**value, (key := random.choice(keys)): _changed(value[key], random)} if keys else value
        )
    if is_dataclass(value):
        name = random.choice(fields(value)).name
        return replace(value, **{name: _changed(getattr(value, name), random)})
    if isinstance(value, np.ndarray):
        if value.size and random.random() < 0.7:
            value, place = value.astype(np.promote_types(value.dtype, np.int32)), value.size
            place = random.randrange(place)
            value.flat[place] = _changed(int(value.flat[place]), random)
            return value
        return value[_rearranged(list(range(len(value))), random)]
    if isinstance(value, (list, tuple)):
        if value and random.random() < 0.8:
            place = random.randrange(len(value))
            return [*value[:place], _changed(value[place], random), *value[place + 1 :]]
        return _rearranged(list(value), random)
    if isinstance(value, (int, np.integer)):
        near = min(max(int(value) + random.choice([-1, 1]), -(2**31)), 2**31 - 1)
        return random.choice([near, random.randrange(20), random.choice(EXTREMES)])
    return value


def _rearranged(items, random):
    if items:
        i, j, kind = random.randrange(len(items)), random.randrange(len(items)), random.randrange(3)
        if kind == 0:
            items[i], items[j] = items[j], items[i]
        elif kind == 1:
            items.insert(i, items[j])
        else:
            del items[i]
    return items
