"""From any solid to a sheet. `docs/unfolding.md` describes the method."""
