"""Keep the outputs of the experiments, which take minutes, so that the manual need not run them.

``python doc/stored_outputs.py`` executes ``experiments.md`` and writes ``experiments.json``. The
manual is built from ``experiments.ipynb``, which ``write_notebook`` makes out of those two.
"""

import hashlib
import json
from pathlib import Path

import nbformat
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient

SOURCE = Path(__file__).with_name("experiments.md")
OUTPUTS = SOURCE.with_suffix(".json")
VERSION = 1


def read_source() -> tuple[nbformat.NotebookNode, dict[str, nbformat.NotebookNode]]:
    """Return the notebook, and its code cells by a digest of their code."""
    notebook = read_myst_markdown_notebook(SOURCE.read_text(encoding="utf-8"))
    for number, cell in enumerate(notebook.cells):
        cell.id = str(number)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return notebook, {hashlib.sha256(c.source.encode()).hexdigest()[:16]: c for c in cells}


def execute() -> None:
    notebook, cells = read_source()
    NotebookClient(notebook, timeout=None, coalesce_streams=True).execute()
    # Progress bars and warnings, which name paths, go to stderr.
    outputs = {
        digest: [output for output in cell.outputs if output.get("name") != "stderr"]
        for digest, cell in cells.items()
    }
    text = json.dumps({"version": VERSION, "outputs": outputs}, indent=1, ensure_ascii=False)
    OUTPUTS.write_text(text + "\n", encoding="utf-8")


def write_notebook() -> None:
    notebook, cells = read_source()
    stored = json.loads(OUTPUTS.read_text(encoding="utf-8"))
    if stored["version"] != VERSION or list(stored["outputs"]) != list(cells):
        raise SystemExit(f"the code in {SOURCE.name} has changed: run `make experiments`")
    for digest, cell in cells.items():
        cell.outputs = [nbformat.from_dict(output) for output in stored["outputs"][digest]]
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, SOURCE.with_suffix(".ipynb"))


if __name__ == "__main__":
    execute()
