"""Changing the folder: saves that are all or nothing, repairs and backups."""
