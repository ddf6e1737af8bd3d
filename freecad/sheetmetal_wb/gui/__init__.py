"""Commands, task panels and view providers."""
