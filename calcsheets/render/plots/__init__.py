"""Figures drawn with matplotlib, for the report and for notebooks."""
