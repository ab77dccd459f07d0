"""Orangeburg's time zone, whatever the PC's. Windows has no zone files, so there they come from tzdata."""

from zoneinfo import ZoneInfo

ORANGEBURG = ZoneInfo("America/New_York")
