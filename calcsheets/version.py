"""The program's version, as reports print it."""

__version__ = "1.1.0"
