"""Bill Estimator: itemized utility estimates for a service counter.

The stable interface is the command line and the file formats (docs/formats.md). Every module below this one
is internal.
"""

__version__ = "1.2.0"
__all__ = ["__version__"]
