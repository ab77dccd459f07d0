"""This checkout and release 1.1.0, so that both can be timed in the same run."""

import compileall
import io
import os
import subprocess
import zipfile
from functools import cache
from pathlib import Path

THIS = Path(__file__).resolve().parents[2]
EARLIER, _EARLIER_COMMIT = "1.1.0", "656fa4c"


@cache
def earlier(folder: Path) -> Path:
    """Its files, from the history of this checkout."""
    done = subprocess.run(["git", "archive", "--format=zip", _EARLIER_COMMIT], cwd=THIS, capture_output=True)
    if done.returncode:
        raise RuntimeError(
            f"the benchmark needs a clone with the commit {_EARLIER_COMMIT}, release {EARLIER}"
        )
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(root := folder / EARLIER)
    compileall.compile_dir(root / "app", quiet=1)
    return root


def environment(root: Path, home: Path) -> dict[str, str]:
    """For a Python that is started with -P, and runs the release in `root`."""
    found = {
        **os.environ,
        "BILL_ESTIMATOR_HOME": str(home),
        "PYTHONPATH": f"{root / 'app'}{os.pathsep}{root}",
    }
    found.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled already
    return found
