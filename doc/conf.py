"""Build the manual. It needs no network, and it executes the tour."""

import importlib
import os
import sys
import tomllib
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = "sage-spherecog"
release = tomllib.loads((HERE.parent / "pyproject.toml").read_text())["project"]["version"]

extensions = ["myst_nb", "sphinx.ext.autodoc", "sage_docstrings"]
exclude_patterns = ["_build", "experiments.md"]
# The bibliography also serves the pages that cite by name.
suppress_warnings = ["ref.citation"]

myst_enable_extensions = ["colon_fence", "deflist"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_excludepatterns = ["experiments.ipynb"]
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 300
nb_merge_streams = True
nb_output_stderr = "remove"  # progress bars, on a slow machine
# When Sage cannot draw a picture it only warns. The notebook's kernel inherits this.
os.environ["PYTHONWARNINGS"] = "error:Exception in _rich_repr_"

autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"
add_module_names = False
default_role = "formula"

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["notebooks.css"]


def skip_shared_methods(app: Any, what: str, name: str, member: Any, *rest: Any) -> bool | None:
    """The functions that are also methods are described once, as functions."""
    import sage_spherecog

    return (what == "class" and name in sage_spherecog.__all__) or None


def setup(app: Any) -> None:
    importlib.import_module("stored_outputs").write_notebook()
    app.connect("autodoc-skip-member", skip_shared_methods)
