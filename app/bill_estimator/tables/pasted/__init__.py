"""Cells copied from a spreadsheet, for the Year view and for the current charges."""
