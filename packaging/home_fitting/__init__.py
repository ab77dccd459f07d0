"""Fitting resources/homes.toml to public data, and measuring its errors. `fit_homes.py` runs it."""
