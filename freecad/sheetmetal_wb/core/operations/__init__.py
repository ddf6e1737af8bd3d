"""Pure functions from a sheet and parameters to a sheet, one file an operation."""
