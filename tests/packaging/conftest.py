import sys
from pathlib import Path

# The scripts import each other by bare name: their folder is no package, or it would hide PyPI's `packaging`.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
