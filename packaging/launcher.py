"""What the bundle's executables run."""

import os
import sys

import platformdirs

from wrenchplan.cli import main


def _spare_other_programs() -> None:
    """A browser or a viewer that the window opens must not load the bundle's libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if users := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = users
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so that our own compiler's process sets its path afresh


# Qt sets the text of charts, so matplotlib need not list the system's fonts. Its list is kept apart from a user's own.
os.environ["MPLCONFIGDIR"] = str(platformdirs.user_cache_path("Wrenchplan", appauthor=False) / "matplotlib")
os.environ["MPL_IGNORE_SYSTEM_FONTS"] = "1"
if sys.platform == "linux":
    _spare_other_programs()
if sys.argv[1:] == ["--self-test"]:
    from self_test import self_test

    sys.exit(self_test())
sys.exit(main())
