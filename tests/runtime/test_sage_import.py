"""One module loads Sage. It gives advice if that is missing, and knows an order that works."""

import re
from pathlib import Path

import sage_spherecog


def test_no_other_module_imports_sage_when_it_is_loaded():
    package = Path(sage_spherecog.__file__).parent
    importing = [
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        if re.search(r"^(from|import) sage\b", path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    assert importing == ["_runtime/sage.py"]
