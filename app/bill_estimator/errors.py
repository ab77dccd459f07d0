"""The one error that the program expects."""

import errno
import os

_NETWORK_ERRORS = {errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.ENETDOWN, errno.ENETUNREACH, errno.ETIMEDOUT}
# Windows' own numbers. Python reports 53 and 67, a server and a share that are not found, as a missing file.
_WINDOWS_NETWORK_ERRORS = {51, 53, 55, 59, 64, 67, 1203, 1222, 1225, 1231, 1232, 1311}
_WINDOWS_SIGN_IN_ERRORS = {86, 1326, 1327, 1330, 1331, 1909}
_UNREACHABLE = "the server or its shared folder cannot be reached"


class Refused(Exception):
    """Input or a file that cannot be used. The message is for the user, and names the field or line."""


def describe(error: OSError) -> str:
    """The cause of a failed read or write, in a clerk's words."""
    number = getattr(error, "winerror", None)
    if number in _WINDOWS_NETWORK_ERRORS or error.errno in _NETWORK_ERRORS:
        return _UNREACHABLE
    if number in _WINDOWS_SIGN_IN_ERRORS:
        return "the server does not accept your Windows name or password"
    if error.errno in (errno.ENOENT, errno.EINVAL) and (drive := _lost_drive(error.filename)):
        return f"drive {drive} is not connected" if drive.endswith(":") else _UNREACHABLE
    if isinstance(error, PermissionError):
        return "it is open in another program, or you do not have permission there"
    if isinstance(error, FileNotFoundError):
        return "there is no such file or folder"
    if isinstance(error, IsADirectoryError):
        return "it is a folder"
    return (error.strerror or str(error)).rstrip(".").lower()


def _lost_drive(name: object) -> str:
    """The path's drive or share, if it is gone. Opening a file loses Windows' number, so this asks again."""
    drive = os.path.splitdrive(name)[0] if isinstance(name, str) else ""
    return drive if drive and not os.path.exists(drive + os.sep) else ""  # noqa: PTH110 (it never raises)
