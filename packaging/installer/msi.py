"""A folder of Windows programs to an MSI."""

import hashlib
import os
import re
import uuid
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement

from project import NAME, WINDOWED, Project
from steps import Failed, run, say

TOOLS = ("wixl", "msibuild")
PACKAGES = ("wixl", "msitools")
MAX_BYTES = 36_000_000
# Windows knows every release as the same product by this. It must never change.
UPGRADE_CODE = uuid.UUID("9F95DBC9-24F0-4855-97A0-DEC8EC638E56")

_WIX = "http://schemas.microsoft.com/wix/2006/wi"
# An install that asks for elevation drops every property but these. wixl has no way to add to them.
_SECURE_PROPERTIES = (
    "UPDATE Property SET Value = 'OLDERFOUND;NEWERFOUND;RATESFOLDER;FORMERRATESFOLDER;"
    "WINDOWSBUILDNUMBER' "
    "WHERE Property = 'SecureCustomProperties'"
)
_SHORTCUT = {
    "Id": "StartMenu",
    "Directory": "ProgramMenuFolder",
    "Description": "Estimate a utility bill",
    "Advertise": "yes",
    "Icon": "app.exe",  # validation wants its name to end as the target's does
}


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
    msi, product = out / project.msi_name, project.windows / "product.wxs"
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
            folders[path] = SubElement(parent, "Directory", Id=f"d{key}", Name=both_names(path.name))
        else:
            component = SubElement(parent, "Component", Id=f"c{key}", Guid=guid, Win64="yes")
            name = both_names(path.name)
            file = SubElement(component, "File", Id=f"f{key}", Name=name, Source=source, KeyPath="yes")
            if source == WINDOWED:
                SubElement(file, "Shortcut", _SHORTCUT, Name=both_names(NAME))
            SubElement(group, "ComponentRef", Id=f"c{key}")
    return wix


def both_names(name: str) -> str:
    """`short|long`, where the name is not a DOS one. Validation wants both, and wixl makes up neither."""
    if re.fullmatch(r"[\w-]{1,8}(\.[\w-]{1,3})?", name, re.ASCII):
        return name
    ending = re.sub(r"[^A-Z0-9]", "", Path(name).suffix.upper())[:3]
    return f"{_guid(name.lower())[:8]}.{ending}".rstrip(".") + f"|{name}"


def _guid(name: str) -> str:
    """The same in every build, as Windows Installer wants of a thing that stays in the same place."""
    return str(uuid.uuid5(UPGRADE_CODE, name)).upper()
