"""The current charges that a month's bills imply."""
