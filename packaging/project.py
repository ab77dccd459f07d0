"""What a build reads from a source tree, so that no fact is written down twice."""

import runpy
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

NAME = "Bill Estimator"
WINDOWED, CONSOLE = "BillEstimator.exe", "bill-estimator.exe"


@dataclass(frozen=True)
class Project:
    root: Path

    @property
    def settings(self) -> dict[str, Any]:
        return tomllib.loads((self.root / "pyproject.toml").read_text(encoding="utf-8"))

    @property
    def version_file(self) -> Path:
        return self.root / str(self.settings["tool"]["hatch"]["version"]["path"])

    @property
    def version(self) -> str:
        return str(runpy.run_path(str(self.version_file))["__version__"])

    @property
    def msi_name(self) -> str:
        return f"BillEstimator-{self.version}-x64.msi"

    @property
    def icon(self) -> Path:
        return self.root / "resources" / "icons" / "app.ico"

    @property
    def windows(self) -> Path:
        """The folder of pins, entry points, the PyInstaller spec and the installer's source."""
        return self.root / "packaging" / "installer" / "windows"

    def modules(self) -> list[str]:
        app = self.root / "app"
        paths = [path.relative_to(app).with_suffix("") for path in sorted(app.rglob("*.py"))]
        return [".".join(path.parts).removesuffix(".__init__") for path in paths if path.name != "__main__"]

    def data(self) -> list[tuple[str, str]]:
        """What the wheel carries besides code, as PyInstaller takes it: a source and the folder it fills."""
        carried = self.settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
        return [(str(self.root / source), target) for source, target in carried.items()]


CHECKOUT = Project(Path(__file__).resolve().parents[1])
