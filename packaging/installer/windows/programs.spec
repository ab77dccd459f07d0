"""PyInstaller's recipe for the two programs and the one folder that they share, on Windows or under Wine."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.utils.win32 import versioninfo

HERE = Path(SPECPATH)  # noqa: F821 (PyInstaller defines it)
sys.path.append(str(HERE.parents[1]))

from project import CHECKOUT, CONSOLE, NAME, WINDOWED  # noqa: E402

ENTRY_POINTS = {WINDOWED: "windowed", CONSOLE: "console"}
# Without _hashlib, which would bring OpenSSL, hashlib uses Python's own SHA-256.
NETWORK = ["PySide6.QtNetwork", "_hashlib", "_ssl", "ssl", "ftplib", "http", "urllib.request", "xmlrpc"]
# Each program holds its own copy of every module, so these count twice towards the installer's size.
UNUSED = [
    "_pydecimal",
    "_pyrepl",
    "sqlite3",
    "multiprocessing",
    "numpy",
    "pydantic.v1",
    "pydoc",
    "setuptools",
    "tkinter",
]
# For the same reason, these lie in the shared folder. A launch loads none of them.
SHARED = ["asyncio", "email", "html", "pydantic", "tomlkit"]
QT_LIBRARIES = {"qt6core", "qt6gui", "qt6widgets", "qt6svg", "qt6printsupport"}
QT_PLUGINS = {"qwindows", "qjpeg", "qsvg", "qsvgicon"}


def is_used(target):
    path = Path(target.lower())
    if path.parts[:2] == ("pyside6", "plugins"):
        return path.stem in QT_PLUGINS
    if path.name.startswith("qt6"):
        return path.stem in QT_LIBRARIES
    return path.parts[:2] != ("pyside6", "translations") and path.name != "opengl32sw.dll"


def is_ours(source):
    """A library found anywhere else is the build machine's, or Wine's stand-in for one of Windows' own."""
    return any(Path(source).is_relative_to(prefix) for prefix in (sys.prefix, sys.base_prefix))


def version_resource(file_name):
    numbers = (*map(int, CHECKOUT.version.split(".")), 0)
    texts = {
        "CompanyName": NAME,
        "FileDescription": NAME,
        "FileVersion": CHECKOUT.version,
        "OriginalFilename": file_name,
        "ProductName": NAME,
        "ProductVersion": CHECKOUT.version,
    }
    us_english = versioninfo.StringTable(
        "040904B0", [versioninfo.StringStruct(*each) for each in texts.items()]
    )
    return versioninfo.VSVersionInfo(
        ffi=versioninfo.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            versioninfo.StringFileInfo([us_english]),
            versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x0409, 0x04B0])]),
        ],
    )


def program(file_name, analysis, archive):
    others = set(ENTRY_POINTS.values()) - {ENTRY_POINTS[file_name]}
    return EXE(
        archive,
        [script for script in analysis.scripts if script[0] not in others],
        exclude_binaries=True,
        name=Path(file_name).stem,
        console=file_name == CONSOLE,
        icon=str(CHECKOUT.icon),
        version=version_resource(file_name),
        upx=False,
    )


analysis = Analysis(
    [str(HERE / f"{name}.py") for name in ENTRY_POINTS.values()],
    pathex=[str(CHECKOUT.root / "app")],
    datas=CHECKOUT.data(),
    hiddenimports=[*CHECKOUT.modules(), "tzdata"],
    excludes=[*NETWORK, *UNUSED],
    module_collection_mode=dict.fromkeys(SHARED, "pyc"),
)
archive = PYZ(analysis.pure)
COLLECT(
    *(program(file_name, analysis, archive) for file_name in ENTRY_POINTS),
    [entry for entry in analysis.binaries if is_used(entry[0]) and is_ours(entry[1])],
    [entry for entry in analysis.datas if is_used(entry[0])],
    name="programs",
    upx=False,
)
