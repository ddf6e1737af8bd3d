"""Which panel a fabricator would hold."""

from __future__ import annotations


def base_score(area: float, centrality: float, level: float) -> float:
    """Each merit is from 0 to 1: how large the panel is, how few bends from the rest, and how flat in the model."""
    return round(float(0.5 * area + 0.3 * centrality + 0.2 * level), 6)
