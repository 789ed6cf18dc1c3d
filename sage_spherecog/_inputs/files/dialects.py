"""Rewrite what Markdown, LaTeX and computer algebra systems put round a list. No line moves."""

import re
from collections.abc import Callable

from .groups import BALANCED
from .patterns import regex

_VARIABLE = r"[A-Za-z]\w*+"
_PRODUCT = rf"{_VARIABLE}(?: *+\* *+{_VARIABLE})*+"
_PRODUCTS = regex(_PRODUCT)


def _blank(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _latex(match: re.Match[str]) -> str:
    return {r"\{": "{", r"\}": "}", r"\langle": "[", r"\rangle": "]"}.get(match[0], " ")


def _monomials(match: re.Match[str]) -> str:
    """Write ``a*b, c`` as ``{a,b}, {c}``."""
    if "*" not in match[0]:
        return match[0]
    return _PRODUCTS.sub(lambda product: "{" + product[0].replace("*", ",") + "}", match[0])


_HAS_MONOMIALS = r"(?:^|[\[{(,] *+)[A-Za-z]\w*+ ?\* ?[A-Za-z]\w*+ ?[*,\]})\n]"
_NAME_THEN_FACETS = r"^[A-Za-z][\w.-]*+(?=(?:[ \t,]++[\[{][\w, ]++[\]}]){3})"
#: What shows the dialect near the top, what is to be rewritten, and how.
_DIALECTS: tuple[tuple[str, str, Callable[[re.Match[str]], str]], ...] = (
    (r"```", r"^```\w*$", _blank),
    (r"[A-Za-z]_\{\w+\}", r"(?<=[A-Za-z]_)\{\w++\}", lambda match: match[0][1:-1]),
    (
        r"(?<!\\)\\(?:\{|langle)",
        r"\\(?:begin|end)\{[\w*]+\}(?:\{[lcr|]+\})?|\\(?:[{}\[\]()\\,;:! ]|[lr]angle|left|right"
        r"|q?quad|[bB]igg?[lr]?|hline)|[$&~]|(?<=[}$])\.",
        _latex,
    ),
    # Sage follows a large set with its first twenty elements.
    (r"Set of elements of ", rf"Set of elements of |(?<=\}}\)) = {BALANCED}", _blank),
    (
        r"[cC]omplex with ",
        rf"\w+ complex with (?:vertex set {BALANCED}|[0-9]+ vertices) and\s+facets (?=\{{)",
        _blank,
    ),
    (r"^ *(?:--|o\d+ : )|simplicialComplex", r"(?<!\S)--(?!-).*|^ *o\d+ : .*", _blank),
    (r"^<\{", r"^<(?=\{)|^>$", lambda match: "[" if match[0] == "<" else "]"),  # polymake
    (_NAME_THEN_FACETS, _NAME_THEN_FACETS, lambda match: match[0] + ":"),
    (_HAS_MONOMIALS, rf"\b{_PRODUCT}(?:\s*+,\s*+{_PRODUCT})*+", _monomials),
)
_HEAD = 10_000


def plain(text: str) -> str:
    for sign, pattern, rewrite in _DIALECTS:
        if re.search(sign, text[:_HEAD] + "\n", re.MULTILINE):
            text = _outside_quotes(pattern, rewrite, text)
    return text


def _outside_quotes(pattern: str, rewrite: Callable[[re.Match[str]], str], text: str) -> str:
    pattern = rf"""(?P<kept>"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|\#.*)|{pattern}"""
    return regex(pattern, re.MULTILINE).sub(lambda match: match["kept"] or rewrite(match), text)
