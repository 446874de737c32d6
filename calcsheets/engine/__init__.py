"""Vectorised, sparse mechanics. Numbers in, numbers out: no tables and no files."""
