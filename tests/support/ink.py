"""Reads a figure back from its SVG and measures it, with none of the geometry that laid it out."""

import re
from dataclasses import dataclass
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
from reportlab.pdfbase.pdfmetrics import stringWidth

from sidesway.solvers.working import Diagram
from sidesway.templates import subsets
from sidesway.templates.figures.svg import svg

PAGE, PHONE = 483, 250  # widths in points
SVG = "{http://www.w3.org/2000/svg}"
NUMBER = re.compile(r"-?[\d.]+")
RIGIDITY = re.compile(r"[\d.]*E[IA]")
ASCENDER, DESCENDER = 0.73, 0.2  # of the font's size
RING = np.exp(2j * np.pi * np.arange(13) / 12)


def diagrams_of(solution):
    kinds = ("bar-forces",) if solution.structure.is_truss else ("shear", "moment")
    return [Diagram(kind, solution) for kind in ("reactions", *kinds, "deflection")]


@dataclass
class Writing:
    text: str
    colour: str
    origin: complex
    turn: complex
    low: complex  # corners, before it is turned and moved
    high: complex
    size: float

    @property
    def corners(self):
        box = [self.low, complex(self.high.real, self.low.imag), self.high, complex(self.low.real, self.high.imag)]
        return self.origin + self.turn * np.array([*box, self.low])


class Ink:
    """Coordinates are SVG's: y is down."""

    def __init__(self, scene):
        self.root = ElementTree.fromstring(svg(scene))
        self.labels = [_writing(group) for group in self.root.iter(SVG + "g")]
        self.texts = [label.text for label in self.labels]
        self.lines = []  # points, half the stroke's width, and the element
        for path in self.root.iter(SVG + "path"):
            for part in path.get("d").split("M")[1:]:
                numbers = list(map(float, NUMBER.findall(part)))
                points = list(map(complex, numbers[::2], numbers[1::2]))
                self.lines.append((points + points[:1] * part.endswith("Z"), _half_stroke(path), path))
        for circle in self.root.iter(SVG + "circle"):
            x, y, radius = (float(circle.get(name)) for name in ("cx", "cy", "r"))
            self.lines.append((list(complex(x, y) + radius * RING), _half_stroke(circle), circle))

    def faults(self):
        """Each label that touches a line or another label, and any ink outside the picture."""
        outlines = [(points, half, -1) for points, half, _ in self.lines]
        outlines += [(list(label.corners), 0, index) for index, label in enumerate(self.labels)]
        rows = [(a, b, half, owner) for line, half, owner in outlines for a, b in pairwise(line)]
        starts, ends, halves, owners = map(np.array, zip(*rows, strict=True))
        found = []
        for index, label in enumerate(self.labels):
            a, b = (starts - label.origin) / label.turn, (ends - label.origin) / label.turn
            grown = halves * (1 + 1j)
            touched = set(owners[_clips(a, b, label.low - grown, label.high + grown)]) - {index}
            found += [f"{label.text!r} touches {self.texts[other] if other >= 0 else 'a line'!r}" for other in touched]
        left, top, width, height = map(float, self.root.get("viewBox").split())
        points = np.concatenate([starts, ends]) - complex(left, top)
        if min(points.real.min(), points.imag.min(), width - points.real.max(), height - points.imag.max()) < 0:
            found.append("ink lies outside the picture")
        return found

    @property
    def leaders(self):
        return [line for line, half, element in self.lines if half == 0.175 and not element.get("stroke-dasharray")]

    def _label_at(self, point):
        return min(self.labels, key=lambda label: _to_outline(point, label.corners))

    def strays(self, structure):
        """Each node's name and member's rigidity that is not plainly beside its own node or member, nor led to it."""
        drawn = [(line, half) for line, half, element in self.lines if element.get("stroke") == "#000000"]
        lines = dict(zip(structure.members.values(), (line for line, half in drawn if half in (1, 0.6)), strict=False))
        at = {node: point for member, line in lines.items() for node, point in zip(member.nodes, line, strict=True)}
        led = {id(self._label_at(end)): start for start, end in self.leaders}
        found, rigid = [], [text.partition(": ")[0] for text in self.texts if ": " in text]  # these name their member
        for label in self.labels:
            point = led.get(id(label), label.origin)
            if label.text in at:
                nearest = min(at, key=lambda node: abs(at[node] - point))
                found += [label.text] * (nearest != label.text or abs(at[nearest] - point) > 32)
            elif RIGIDITY.fullmatch(label.text):
                nearest = min(lines, key=lambda member: _to_outline(point, lines[member]))
                rigid += [nearest.name] * (_to_outline(point, lines[nearest]) < 26)
        labelled = any(RIGIDITY.fullmatch(text) for text in self.texts)
        return found + [f"rigidity of {member.name}" for member in lines if labelled and rigid.count(member.name) != 1]


def _to_outline(point, outline):
    nearest = (a + (b - a) * min(max(((point - a) / (b - a)).real, 0), 1) for a, b in pairwise(outline))
    return float(min(abs(point - other) for other in nearest))


def _half_stroke(element):
    return float(element.get("stroke-width", 0)) / 2


def _writing(group):
    x, y, *degrees = map(float, NUMBER.findall(group.get("transform")))
    lefts, rights, tops, bottoms, sizes = [], [], [], [], []
    for run in group:
        left, baseline, size = (float(run.get(name)) for name in ("x", "y", "font-size"))
        lefts.append(left)
        rights.append(
            left + stringWidth(run.text.replace("⁻", "'"), subsets.font("font-style" in run.attrib).fontName, size)
        )
        tops.append(baseline - ASCENDER * size)
        bottoms.append(baseline + DESCENDER * size)
        sizes.append(size)
    text = "".join(run.text for run in group).replace("\u00a0", " ")
    low, high = complex(min(lefts), min(tops)), complex(max(rights), max(bottoms))
    return Writing(text, group.get("fill"), complex(x, y), np.exp(1j * np.radians(sum(degrees))), low, high, max(sizes))


def _clips(a, b, low, high):
    """Which segments have a part inside a box, by Liang and Barsky's clipping."""
    enter, leave = np.zeros(len(a)), np.ones(len(a))
    for part in (np.real, np.imag):
        step = np.where(part(b - a) == 0, 1e-12, part(b - a))
        first, second = part(low - a) / step, part(high - a) / step
        enter, leave = np.maximum(enter, np.minimum(first, second)), np.minimum(leave, np.maximum(first, second))
    return enter <= leave
