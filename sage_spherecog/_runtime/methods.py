"""Offer functions as methods of Sage's complexes."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any


def taking_a_complex(objects: Iterable[object]) -> list[Callable[..., Any]]:
    """Return the functions among ``objects`` whose first argument is the complex ``K``."""
    return [
        function
        for function in objects
        if inspect.isfunction(function)
        and list(inspect.signature(function).parameters)[:1] == ["K"]
    ]


def add_methods(cls: type, functions: Iterable[Callable[..., Any]]) -> None:
    """Make each function a method of ``cls``, unless ``cls`` has one of that name already."""
    for function in functions:
        if not hasattr(cls, function.__name__):
            setattr(cls, function.__name__, function)
