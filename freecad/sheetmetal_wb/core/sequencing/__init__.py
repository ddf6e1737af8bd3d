"""In which order, and on which tools, a part is bent. `docs/sequencing.md` describes the model."""
