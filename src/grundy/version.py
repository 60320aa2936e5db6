"""Hold the version of the package."""

__version__ = "1.3.0"
