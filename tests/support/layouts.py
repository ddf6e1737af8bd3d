"""Checking a nest's layout with shapely."""

import math
from collections import Counter

import numpy as np
import shapely

from freecad.sheetmetal_wb.core.geometry.region import Region
from support.blanks import polygon

SLACK = 0.003  # mm, for shapely's chords


def assert_valid(layout, items, options):
    placed = Counter(placement.item for board in layout.boards for placement in board.placements)
    assert placed + Counter({left.item: left.quantity for left in layout.unplaced}) == {
        item: item.quantity for item in items
    }
    for stock, count in Counter(board.stock for board in layout.boards).items():
        assert count <= (stock.count or count)
    for board in layout.boards:
        stock = board.stock
        whole = (
            polygon(stock.shape)
            if stock.shape
            else shapely.box(0, 0, min(stock.length, board.used_length + 1e-6), stock.width)
        )
        shapes = [polygon(item.region.moved(move)) for item, move in board.placements]
        assert all(whole.buffer(SLACK - options.margin, 64).contains(shape) for shape in shapes)
        zones = [polygon(Region.of(zone)) for zone in stock.keep_out]
        shrunk = [shape.buffer(-SLACK) for shape in (*shapes, *zones)]
        firsts, seconds = shapely.STRtree(shrunk).query(shrunk, "dwithin", options.gap)
        assert (firsts == seconds).all()
        for item, move in board.placements:
            angle = round(math.degrees(np.angle(move.turn)), 6) % 360
            is_free = options.straighten or not options.rotation_step
            assert angle in item.rotations if item.rotations else is_free or angle % options.rotation_step == 0
            assert options.mirror or not move.mirror
