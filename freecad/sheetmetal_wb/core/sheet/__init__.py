"""The sheet: a part as a fabricator sees it, and its flat pattern."""
