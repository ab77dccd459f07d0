"""A folder of Windows programs to an MSI."""

import hashlib
import os
import re
import uuid
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

from project import Project
from steps import Failed, run, say

TOOLS = ("wixl", "msibuild")
PACKAGES = ("wixl", "msitools")
MAX_BYTES = 35_000_000
# Windows knows every release as the same product by this. It must never change.
UPGRADE_CODE = uuid.UUID("9F95DBC9-24F0-4855-97A0-DEC8EC638E56")

_WIX = "http://schemas.microsoft.com/wix/2006/wi"
# An install that asks for elevation drops every property but these. wixl has no way to add to them.
_SECURE_PROPERTIES = (
    "UPDATE Property SET Value = 'OLDERFOUND;NEWERFOUND;RATESFOLDER;FORMERRATESFOLDER' "
    "WHERE Property = 'SecureCustomProperties'"
)


def package(project: Project, programs: Path, work: Path, out: Path) -> Path:
    version = project.version
    say(f"Packaging version {version}")
    for folder in (work, out):
        folder.mkdir(parents=True, exist_ok=True)
    ElementTree(file_list(programs)).write(files := work / "files.wxs", encoding="utf-8")
    values = {
        "Version": version,
        "UpgradeCode": str(UPGRADE_CODE).upper(),
        "ProductCode": _guid(f"product {version}"),
        "Icon": os.path.relpath(project.icon, programs),  # wixl takes no absolute path
    }
    defines = [word for name, value in values.items() for word in ("-D", f"{name}={value}")]
    msi, product = out / f"BillEstimator-{version}-x64.msi", project.windows / "product.wxs"
    run("wixl", "--arch", "x64", *defines, "--output", msi, product, files, cwd=programs)
    run("msibuild", msi, "-q", _SECURE_PROPERTIES)
    if (size := msi.stat().st_size) > MAX_BYTES:
        msi.unlink()
        raise Failed(f"The installer came to {size:,} bytes, and may have {MAX_BYTES:,}.")
    write_checksum(msi)
    return msi


def check_version(version: str) -> None:
    """Windows Installer compares three numbers and ignores the rest, which would break upgrades."""
    numbers = re.fullmatch(r"(\d+)\.(\d+)\.(\d+)", version)
    if not numbers or any(int(n) > most for n, most in zip(numbers.groups(), (255, 255, 65535), strict=True)):
        raise Failed(f"An MSI's version is three numbers, at most 255.255.65535. {version} is not.")


def write_checksum(path: Path) -> None:
    line = f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n"
    path.with_name(f"{path.name}.sha256").write_bytes(line.encode())


def file_list(programs: Path) -> Element:
    """One component for each file, so that removal takes exactly these and never a whole folder."""
    wix = Element("Wix", xmlns=_WIX)
    fragment = SubElement(wix, "Fragment")
    folders = {programs: SubElement(fragment, "DirectoryRef", Id="INSTALLFOLDER")}
    group = SubElement(fragment, "ComponentGroup", Id="Files")
    for path in sorted(programs.rglob("*")):
        source = path.relative_to(programs).as_posix()
        guid = _guid(source.lower())
        key, parent = guid.replace("-", ""), folders[path.parent]
        if path.is_dir():
            folders[path] = SubElement(parent, "Directory", Id=f"d{key}", Name=path.name)
        else:
            component = SubElement(parent, "Component", Id=f"c{key}", Guid=guid, Win64="yes")
            SubElement(component, "File", Id=f"f{key}", Name=path.name, Source=source, KeyPath="yes")
            SubElement(group, "ComponentRef", Id=f"c{key}")
    return wix


def _guid(name: str) -> str:
    """The same in every build, as Windows Installer wants of a thing that stays in the same place."""
    return str(uuid.uuid5(UPGRADE_CODE, name)).upper()
