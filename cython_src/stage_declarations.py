"""Copy the kernels' ``.pxd`` files into a package layout beside a stamp file, for the build."""

import shutil
import sys
from pathlib import Path

stamp, *declarations = map(Path, sys.argv[1:])
kernels = stamp.parent / "sage_spherecog" / "_kernels"
kernels.mkdir(parents=True, exist_ok=True)
for package in (kernels, kernels.parent):
    (package / "__init__.py").touch()
for declaration in declarations:
    shutil.copyfile(declaration, kernels / declaration.name)
stamp.touch()
