"""The certificate that comes with an answer: its wording and its stored form."""

from .certificate import Certificate

__all__ = ["Certificate"]
