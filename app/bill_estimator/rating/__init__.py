"""Estimate + rates -> bill. Pure: no Qt, no files and no clock."""
