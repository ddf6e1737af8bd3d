"""The headless heart of the add-on: no document and no Qt."""
