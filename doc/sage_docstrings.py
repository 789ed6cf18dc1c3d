"""A Sphinx extension for docstrings in Sage's form: their sessions, and their short formulas.

Formulas are set in Unicode, since MathJax would have to come from the network.
"""

import re
from typing import Any

from docutils import nodes
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxRole

SYMBOLS = {
    "Delta": "Δ",
    "ZZ": "ℤ",
    "cap": "∩",
    "cdots": "⋯",
    "cup": "∪",
    "geq": "≥",
    "langle": "⟨",
    "ldots": "…",
    "leq": "≤",
    "lfloor": "⌊",
    "mid": "|",
    "partial": "∂",
    "pi": "π",
    "rangle": "⟩",
    "rfloor": "⌋",
    "times": "×",
}


class SageSession(RegexLexer):
    """Python after Sage's prompts, and output everywhere else."""

    tokens = {  # noqa: RUF012
        "root": [
            (r"^(sage: ?|\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


class Formula(SphinxRole):
    """What stands between single backquotes: symbols, superscripts and subscripts."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        source = self.rawtext.split("`")[1]  # ``self.text`` has lost its backslashes
        unknown = [name for name in re.findall(r"\\([a-zA-Z]+)", source) if name not in SYMBOLS]
        if unknown:
            message = f"add {unknown} to the symbols in {__name__}.py"
            return [], [self.inliner.reporter.warning(message, line=self.lineno)]
        text = re.sub(r"\\([a-zA-Z]+)", lambda match: SYMBOLS[match[1]], source).replace("-", "−")
        text = re.sub(r"(?<=[∂⌊⟨]) | (?=[⌋⟩])", "", text)
        formula = nodes.emphasis(self.rawtext)
        for sign, script, plain in re.findall(r"([\^_])(\{.*?\}|.)|([^\^_]+)", text):
            kind = {"^": nodes.superscript, "_": nodes.subscript, "": nodes.inline}[sign]
            formula += kind("", plain or script.strip("{}"))
        return [formula], []


def mark_sessions(app: Sphinx, document: nodes.document) -> None:
    for block in document.findall(nodes.literal_block):
        if block.astext().startswith("sage: "):
            block["language"] = "sage-session"


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_lexer("sage-session", SageSession)
    app.add_role("formula", Formula())
    app.connect("doctree-read", mark_sessions)
    return {"parallel_read_safe": True}
