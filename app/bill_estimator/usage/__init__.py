"""Customers' usage files, read into periods. Nothing here knows of Qt or of prices."""
