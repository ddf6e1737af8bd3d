"""Parts that are to get a grain arrow."""

import pytest

from support.jobs import plate_dxf, quick_nest


@pytest.mark.parametrize(
    ("angle", "step", "rotations", "codes"),
    [(0, 90, {0, 180}, []), (90, 90, {90, 270}, []), (0, 360, {0}, []), (90, 360, {0}, ["GRAIN_DIFFERS"])],
)
def test_a_part_lies_with_its_arrow_along_the_sheet_if_it_may_turn(tmp_path, angle, step, rotations, codes):
    preset = tmp_path / "arrows.ini"
    preset.write_text(f"[Arrows]\ngrain = yes\ngrain_angle = {angle}\n")
    report = quick_nest(tmp_path, f"{plate_dxf(tmp_path / 'lid.dxf')}:3", preset=preset, rotation_step=step)
    assert {placement["rotation"] for placement in report["sheets"][0]["placements"]} <= rotations
    assert [warning["code"] for warning in report["warnings"]] == codes
