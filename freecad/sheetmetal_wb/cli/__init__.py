"""The `sheetmetal` command."""
