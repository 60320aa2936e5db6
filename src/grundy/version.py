"""Hold the version of the package."""

__version__ = "1.2.0"
