"""What the metal does in a bend."""
