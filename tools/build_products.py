"""List the caches and compiled files below a folder, one a line, for meson.build to leave out."""

import sys
from pathlib import Path

if __name__ == "__main__":
    root = Path(sys.argv[1])
    for pattern in ("__pycache__", "*.so"):
        for path in root.rglob(pattern):
            print(path.relative_to(root).as_posix())
