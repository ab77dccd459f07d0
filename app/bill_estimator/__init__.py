"""Bill Estimator: itemized utility estimates for a service counter.

The stable interface is the command line, the file formats, `rating.engine.rate` with the records that it
takes and returns, and `tariff.loading.bundled_rates`. docs/formats.md has an example. The rest is internal.
"""

__version__ = "1.2.0"
__all__ = ["__version__"]
