"""`python -m sbag_core` is the sbag command."""

import sys

from sbag_core.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
