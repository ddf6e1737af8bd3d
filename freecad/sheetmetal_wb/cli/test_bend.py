"""`sheetmetal test-bend`."""

from __future__ import annotations

from argparse import Namespace

from ..core.materials.trial_bend import TrialBend


def run(options: Namespace) -> int:
    sizes = {name: getattr(options, name) for name in ("blank", "thickness", "radius", "angle")}
    print(f"{TrialBend(first_leg=options.legs[0], second_leg=options.legs[1], **sizes).k_factor:.3f}")
    return 0
