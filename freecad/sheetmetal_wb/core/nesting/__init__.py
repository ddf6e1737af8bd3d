"""Laying blanks out on stock. `docs/nesting.md` describes the method."""
