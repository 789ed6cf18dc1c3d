"""The certificate that comes with an answer: its wording and its stored form."""

from .certificate import Certificate
from .homeomorphism import Homeomorphism

__all__ = ["Certificate", "Homeomorphism"]
