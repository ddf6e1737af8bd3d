import freecad.sheetmetal_wb as sm
from support.parts import plate, rectangle
from support.plans import replayed


def test_a_channel_replays_clean(doc, tmp_path):
    replayed(sm.make_flange(plate(doc, rectangle(120, 80)), ["Edge1", "Edge3"], length=30), tmp_path)
