"""Workbooks: models to fill in, and results in live formulas."""
