"""`python -m randdag_gui` opens the window."""

import sys

from randdag_gui.app.main import main

if __name__ == "__main__":
    sys.exit(main())
