"""The files in a zip, unpacked in memory and within the limits."""

import io
import zipfile
import zlib

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import MEGABYTE
from bill_estimator.tables.limits import Allowance
from bill_estimator.tables.progress import Progress

_DAMAGED = "The zip or workbook is damaged or cut short. Download it again."
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ENCRYPTED = 1


def unpacked(data: bytes, allowance: Allowance, progress: Progress) -> dict[str, bytes]:
    """By name. Nothing is unpacked until the sizes that the zip declares are known to fit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            allowance.spend(sum(member.file_size for member in members), len(members))
            if len({member.filename for member in members}) < len(members):
                raise Refused("The zip holds two files of the same name. Unpack it, and open one at a time.")
            return {
                member.filename: _read(archive, member, step) for member, step in progress.shares(members)
            }
    except _FAULTS:
        # The library's own message can name a file, and files are named after accounts.
        raise Refused(_DAMAGED) from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, progress: Progress) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise Refused("The zip needs a password. Unpack it first, and open the file inside.")
    # Only these two methods are unpacked a piece at a time, which is what stops a zip that lies about size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refused("The zip is packed in an unusual way. Unpack it first, and open the file inside.")
    content = io.BytesIO()
    with archive.open(member) as file:
        while piece := file.read(MEGABYTE):
            content.write(piece)
            progress.report(content.tell() / member.file_size)
    return content.getvalue()
