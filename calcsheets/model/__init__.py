"""Validated, immutable input tables. One schema declares every sheet, column, dimension and default."""
