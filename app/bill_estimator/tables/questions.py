"""What a table leaves open, and only its reader can say."""

from collections.abc import Mapping

from bill_estimator.errors import Refused


class Question(Refused):
    """Read the table again with an answer for `field`."""

    def __init__(self, field: str, text: str, options: Mapping[str, str] | None = None) -> None:
        super().__init__(text)
        self.field = field
        self.text = text
        self.options = dict(options or {})  # labels by value; empty where the answer is typed
