"""Where the tariffs and resources that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel and the Windows build carry them inside the package; a checkout has them at its top.
_ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parents[1]

TARIFFS = _ROOT / "tariffs"
RESOURCES = _ROOT / "resources"
HELP = _ROOT / "docs"  # only the pages that F1 shows are carried
