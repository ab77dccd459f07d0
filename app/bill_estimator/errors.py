"""The one error that the program expects."""


class Refused(Exception):
    """Input or a file that cannot be used. The message is for the user, and names the field or line."""


def describe(error: OSError) -> str:
    """The cause of a failed read or write, in a clerk's words."""
    if isinstance(error, PermissionError):
        return "it is open in another program, or you do not have permission there"
    if isinstance(error, FileNotFoundError):
        return "there is no such file or folder"
    if isinstance(error, IsADirectoryError):
        return "it is a folder"
    return (error.strerror or str(error)).rstrip(".").lower()
