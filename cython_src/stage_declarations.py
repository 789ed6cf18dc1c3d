"""Copy the kernels' ``.pxd`` files into a package layout beside a stamp file, for the build."""

import shutil
import sys
from pathlib import Path

stamp, sources, *declarations = map(Path, sys.argv[1:])
kernels = stamp.parent / "sage_spherecog" / "_kernels"
(kernels / "checker").mkdir(parents=True, exist_ok=True)
for package in (kernels / "checker", kernels, kernels.parent):
    (package / "__init__.py").touch()
for declaration in declarations:
    shutil.copyfile(sources / declaration, kernels / declaration)
stamp.touch()
