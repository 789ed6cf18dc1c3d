"""``python -m sage_spherecog`` is the ``spherecog`` command, for a Sage that is not on the PATH."""

import sys

from ._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
