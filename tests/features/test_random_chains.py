"""Random chains of features under random edits, against a closed form that knows nothing of names.

Each side of a plate carries a chain in which every feature stands on the tip of the one before.
A turtle that walks the chain's section says where each tip must be.
"""

import cmath
import math
import random

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad.sheetmetal_wb as sm
from support.parts import assert_sound, edge_at, flat_of, plate, rectangle, sketch

SIZE = 600
CHOICES = {
    "Flange": {
        "Length": lambda dice: dice.uniform(45, 70),
        "Angle": lambda dice: dice.choice([20, 45, 90, 90, 110]),
        "Reversed": lambda dice: dice.random() < 0.5,
        "Position": lambda dice: dice.choice(["material inside", "material outside", "bend outside"]),
        "Relief": lambda dice: dice.choice(["rectangular", "obround", "tear"]),
        "StartOffset": lambda dice: dice.choice([0, 0, 15, 40]),
        "EndOffset": lambda dice: dice.choice([0, 0, 25]),
        "Corner": lambda dice: dice.choice(["open", "open", "butt", "overlap"]),
    },
    "Jog": {
        "Offset": lambda dice: dice.uniform(12, 20),
        "Angle": lambda dice: dice.choice([30, 60, 90]),
        "Length": lambda dice: dice.uniform(35, 50),
        "Reversed": lambda dice: dice.random() < 0.5,
    },
    "Hem": {"Length": lambda dice: dice.uniform(8, 12), "Reversed": lambda dice: dice.random() < 0.5},
}
MAKERS = {"Flange": sm.make_flange, "Jog": sm.make_jog, "Hem": sm.make_hem}


def form(make, **settings):
    return lambda source, parent, x, y: [make(source, sketch(parent, dots=[(x, y)]), height=4, **settings)]


def window(source, parent, x, y):
    """A cut-out, and the middle of its south edge."""
    cut = sm.make_cutout(source, sketch(parent, rectangle(70, 70, x - 35, y - 35)))
    return cut, edge_at(cut, x, y - 35, 0)


def folded_tab(source, parent, x, y):
    cut, edge = window(source, parent, x, y)
    tab = sm.make_tab(cut, [edge], width=20, length=30)
    return [cut, tab, sm.make_fold(tab, [edge_at(tab, x - 25, y - 35, 0)], angle=60)]


def bent_tab(source, parent, x, y):
    cut, edge = window(source, parent, x, y)
    tab = sm.make_tab(cut, [edge], width=20, length=50)
    bent = sm.make_bend(tab, sketch(parent, [(x - 12, y - 15), (x + 12, y - 15)], closed=False), angle=45)
    return [cut, tab, bent, sm.make_corner_break(bent, [edge_at(bent, x + 35, y + 35, 0.2)], size=5)]


def cut_flat(source, parent, x, y):
    flat = sm.make_unfold(source)
    punched = sm.make_punch(flat, sketch(parent, dots=[(x, y)]), kind="keyhole", size=10, length=20)
    return [flat, punched, sm.make_refold(punched)]


FLOOR_WORK = {
    "louver": form(sm.make_louver, length=50, width=12),
    "flap": form(sm.make_louver, kind="flap", width=14),
    "emboss": form(sm.make_emboss, width=40),
    "dimple": form(sm.make_dimple, diameter=24),
    "lance": form(sm.make_lance, length=40),
    "bridge": form(sm.make_lance, kind="bridge", length=40),
    "rib": lambda source, parent, x, y: [
        sm.make_rib(source, sketch(parent, [(x - 20, y), (x + 20, y)], closed=False), width=18, height=3)
    ],
    "holes": lambda source, parent, x, y: [
        sm.make_cutout(source, sketch(parent, circles=[(x - 20, y, 4)]), pattern="staggered")
    ],
    "folded tab": folded_tab,
    "bent tab": bent_tab,
    "cut flat": cut_flat,
}


class Scene:
    def __init__(self, doc, dice):
        self.doc, self.dice = doc, dice
        self.in_body = dice.random() < 0.5
        parent = doc.addObject("PartDesign::Body", "Body") if self.in_body else doc
        self.order = [plate(parent, rectangle(SIZE, SIZE, -SIZE / 2, -SIZE / 2), k_factor=0.5).Name]
        self.chains = [[], [], [], []]
        self.is_chamfered = False
        self.worked = []

    @property
    def last(self):
        return self.doc.getObject(self.order[-1])

    def live(self, side):
        return [(obj, top) for name, top in self.chains[side] if not (obj := self.doc.getObject(name)).Suppressed]

    def tip(self, side, top):
        """The middle of the edge at which a side's chain ends."""
        thickness, radius = self.doc.Base.Thickness.Value, self.doc.Base.Radius.Value
        point, heading = complex(SIZE / 2), 1 + 0j
        for obj, picked_top in self.live(side):
            sign = 1 if picked_top != obj.Reversed else -1
            for step in self.section(obj, thickness, radius):
                if isinstance(step, tuple):
                    turn = cmath.rect(1, sign * step[0])
                    centre = point + 1j * heading * (step[1] + thickness if sign * step[0] > 0 else -step[1])
                    point, heading = centre + (point - centre) * turn, heading * turn
                else:
                    point += heading * step
        point += 1j * heading * thickness * top
        flat = point.real * 1j**side
        return flat.real, flat.imag, point.imag

    @staticmethod
    def section(obj, thickness, radius):
        if obj.Name.startswith("Hem"):
            return [-0.01 - thickness, (math.pi, 0.01), obj.Length.Value - 0.01 - thickness]
        angle = math.radians(obj.Angle.Value)
        lean = math.tan(angle / 2)
        back = (
            lean * {"material inside": radius + thickness, "material outside": radius, "bend outside": 0}[obj.Position]
        )
        if obj.Name.startswith("Flange"):
            return [-back, (angle, radius), obj.Length.Value - lean * (radius + thickness)]
        web = (obj.Offset.Value - (thickness + 2 * radius) * (1 - math.cos(angle))) / math.sin(angle)
        return [-back, (angle, radius), web, (-angle, radius), obj.Length.Value]

    def add(self, after=None):
        dice, source = self.dice, self.doc.getObject(after or self.order[-1])
        earlier = self.order[: self.order.index(source.Name) + 1]
        sides = [
            side
            for side, chain in enumerate(self.chains)
            if len(chain) < 3 and len(self.live(side)) == len(chain)
            if all(name in earlier and not name.startswith("Hem") for name, _ in chain)
        ]
        if sides:
            side, kind, top = dice.choice(sides), dice.choice(["Flange", "Flange", "Jog", "Hem"]), dice.random() < 0.5
            values = {name: pick(dice) for name, pick in CHOICES[kind].items()}
            keywords = {name.replace("tO", "t_O").replace("dO", "d_O").lower(): value for name, value in values.items()}
            obj = MAKERS[kind](source, [edge_at(source, *self.tip(side, top))], **keywords)
            if after and not self.in_body and after != self.order[-1]:
                self.doc.getObject(self.order[len(earlier)]).Source = obj
            self.order.insert(len(earlier), obj.Name)
            self.chains[side].append((obj.Name, top))

    def work_the_floor(self):
        """One of the features that leave every tip where it is, on a spot of its own."""
        kind = self.dice.choice([kind for kind in FLOOR_WORK if kind not in self.worked])
        index = list(FLOOR_WORK).index(kind)
        parent = self.doc.Body if self.in_body else self.doc
        made = FLOOR_WORK[kind](self.last, parent, 90 * (index % 4) - 135, 90 * (index // 4) - 135)
        self.order += [obj.Name for obj in made]
        self.worked.append(kind)

    def insert(self):
        self.add(after=self.dice.choice([name for name in self.order if name not in ("Unfold", "Punch")]))

    def change_value(self):
        obj = self.doc.getObject(self.dice.choice([name for chain in self.chains for name, _ in chain]))
        name, pick = self.dice.choice(list(CHOICES[type(obj.Proxy).__name__].items()))
        setattr(obj, name, pick(self.dice))

    def change_thickness(self):
        self.doc.Base.Thickness, self.doc.Base.Radius = self.dice.uniform(0.5, 3), self.dice.uniform(0.5, 3)

    def chamfer_the_sketch(self):
        if not self.is_chamfered:
            outline, half = self.doc.Base.Sketch, SIZE / 2
            outline.solve()
            outline.movePoint(0, 2, Vector(half - 60, -half))
            outline.movePoint(1, 1, Vector(half, 60 - half))
            outline.addGeometry(Part.LineSegment(Vector(half - 60, -half), Vector(half, 60 - half)))
            self.is_chamfered = True

    def suppress(self):
        obj = self.doc.getObject(self.dice.choice([chain for chain in self.chains if chain])[-1][0])
        obj.Suppressed = not obj.Suppressed

    def delete(self):
        if sum(map(len, self.chains)) > 1:
            name, _ = self.dice.choice([chain for chain in self.chains if chain]).pop()
            if self.in_body:
                self.doc.Body.removeObject(self.doc.getObject(name))
            self.doc.removeObject(name)
            self.order.remove(name)

    def reopen(self, folder):
        self.doc.saveAs(str(folder / "chain.FCStd"))
        FreeCAD.closeDocument(self.doc.Name)
        self.doc = FreeCAD.openDocument(str(folder / "chain.FCStd"))

    def check(self, folder):
        self.doc.recompute()
        features = [self.doc.getObject(name) for name in self.order]
        assert {obj.Name: obj.getStatusString() for obj in features if "Invalid" in obj.State} == {}
        for side in range(4):
            edge_at(self.last, *self.tip(side, top=True))
        if any(obj.Warnings for obj in features):
            return False
        if not flat_of(self.last).forms:  # a form stretches its metal
            volume = flat_of(self.last).area * self.doc.Base.Thickness.Value
            assert self.last.Shape.Volume == pytest.approx(volume, rel=1e-6)
        assert_sound(self.last, folder, k_factor=0.5)
        return True


@pytest.mark.parametrize("seed", range(25))
def test_features_stay_on_their_own_edges_through_any_edit(doc, tmp_path, seed):
    dice = random.Random(seed)
    scene = Scene(doc, dice)
    for _ in range(dice.randint(3, 7)):
        dice.choice([scene.add, scene.add, scene.work_the_floor])() if scene.order[1:] else scene.add()
    edits = [scene.change_value] * 4 + [scene.change_thickness, scene.chamfer_the_sketch, scene.insert, scene.suppress]
    edits += [scene.work_the_floor, scene.work_the_floor, scene.delete, lambda: scene.reopen(tmp_path)]
    clear = [scene.check(tmp_path)]
    for _ in range(7):
        dice.choice(edits)()
        clear.append(scene.check(tmp_path))
    assert any(clear), "every state collided or overlapped, so the flat was never checked"
