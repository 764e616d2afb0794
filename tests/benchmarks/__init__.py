import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "packaging"))  # as pytest's settings do for the tests
