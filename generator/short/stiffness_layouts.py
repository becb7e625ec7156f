"""Structures on which to ask for a stiffness: each with its coordinates, and the coefficient wanted."""

from typing import Any

from .givens import Givens, plus, times
from .topic import Drawn

_ARMS = {"A": (-1, 0), "C": (1, 0), "D": (0, -1), "E": (0, 1)}
# Bars from a joint, in steps along x and y. Those of one truss all come from one row.
_BARS = (
    ((-3, 4), (3, 4), (0, 4), (-4, 3), (4, 3), (-4, 0), (3, 0), (-4, -3)),
    ((-1, 1), (1, 1), (0, 1), (-1, 0), (1, 0), (-1, -1), (2, 0)),
    ((-3, -4), (3, -4), (0, -4), (-4, -3), (4, -3), (-3, 0), (4, 0)),
)


def coefficient(givens: Givens) -> Drawn:
    easy = (_beam_joint, _frame_joint, _hinged_beam)
    medium = (*easy, _loose_joint, _three_spans)
    hard = (_frame_joint, _loose_joint, _portal, _portal)
    return givens.by_level(easy, medium, hard)(givens)


def _far_end(givens: Givens) -> str:
    return givens.draws.choice(("fixed", "pin"))


def _asking(keys: dict[str, Any], coordinates: list[list[str]], i: int = 1, j: int = 1) -> Drawn:
    return Drawn(keys, {"coordinates": coordinates, "asked": [i, j]})


def _beam_joint(givens: Givens) -> Drawn:
    sprung = givens.level > 0 and givens.draws.chance(0.5)
    joint = {"type": "roller", "kr": givens.spring(turning=True)} if sprung else "roller"
    far = givens.by_level(("fixed", "roller"), ("fixed", "roller", "guided"), ("guided",))
    return _asking(givens.beam({"A": _far_end(givens), "B": joint, "C": far}, 2, real=sprung), [["B", "turn"]])


def _frame_joint(givens: Givens) -> Drawn:
    """Members at right angles hold the joint in place, so it can only turn."""
    draws, count = givens.draws, givens.level + 2
    arms = [draws.choice("AC"), "D"]
    arms = sorted(arms + draws.sample([arm for arm in _ARMS if arm not in arms], count - 2))
    sprung = givens.level > 0 and draws.chance(0.3)
    letters = dict(zip(arms, "ACDE", strict=False))
    nodes: dict[str, Any] = {"B": [0, 0]}
    members, supports = dict[str, Any](), dict[str, Any]()
    for arm, length, EI in zip(arms, givens.lengths(count), givens.rigidities(count, real=sprung), strict=True):
        far = letters[arm]
        nodes[far], supports[far] = [times(step, length) for step in _ARMS[arm]], _far_end(givens)
        members["".join(sorted("B" + far))] = {"EI": EI}
    if givens.level == 2 and draws.chance(0.5):
        members[draws.choice(list(members))]["hinges"] = ["B"]
    if sprung:
        supports["B"] = {"type": "spring", "kr": givens.spring(turning=True)}
    return _asking(givens.keys("frame", dict(sorted(nodes.items())), members, supports), [["B", "turn"]])


def _hinged_beam(givens: Givens) -> Drawn:
    supports: dict[str, Any] = {
        "A": "fixed",
        "C": givens.by_level(("fixed",), ("fixed", "fixed", "roller"), ("fixed",)),
    }
    if sprung := givens.level > 0 and givens.draws.chance(0.6):
        supports["B"] = {"type": "spring", "ky": givens.spring()}
    keys = givens.beam(dict(sorted(supports.items())), 2, real=sprung)
    keys["members"]["AB"]["hinges"] = ["B"]
    return _asking(keys, [["B", "y"]])


def _loose_joint(givens: Givens) -> Drawn:
    """A joint with no rigid support, which both moves and turns."""
    supports: dict[str, Any] = {"A": "fixed", "C": givens.draws.choice(("fixed", "roller"))}
    if sprung := givens.draws.chance(0.3 * givens.level):
        supports["B"] = {"type": "spring", "ky": givens.spring()}
    asked = (2, 2) if sprung else givens.by_level((), ((1, 1), (2, 2)), ((1, 2), (2, 1), (2, 2)))
    return _asking(givens.beam(dict(sorted(supports.items())), 2, real=sprung), [["B", "turn"], ["B", "y"]], *asked)


def _three_spans(givens: Givens) -> Drawn:
    supports = {"A": _far_end(givens), "B": "roller", "C": "roller", "D": givens.draws.choice(("fixed", "roller"))}
    keys = givens.beam(supports, 3)
    return _asking(keys, [["B", "turn"], ["C", "turn"]], givens.draws.integer(1, 2), givens.draws.integer(1, 2))


def _portal(givens: Givens) -> Drawn:
    left, span, right = givens.lengths(3)
    right = right if givens.draws.chance(0.6) else left
    nodes = {"A": [0, times(-1, left)], "B": [0, 0], "C": [span, 0], "D": [span, times(-1, right)]}
    members = {name: {"EI": EI} for name, EI in zip(("AB", "BC", "CD"), givens.rigidities(3), strict=True)}
    keys = givens.keys("frame", nodes, members, {"A": _far_end(givens), "D": _far_end(givens)})
    asked = givens.draws.choice(((3, 3), (3, 3), (1, 3), (3, 2), (1, 1), (2, 2)))
    return _asking(keys, [["B", "turn"], ["C", "turn"], ["BC", "x"]], *asked)


def truss_joint(givens: Givens) -> Drawn:
    draws, row = givens.draws, givens.draws.choice(_BARS)
    ends = sorted(draws.sample(row, givens.level + 2))
    while _overlap(ends):
        ends = sorted(draws.sample(row, givens.level + 2))
    fewest, most = (4, 10) if row is _BARS[1] else (1, 3)  # that row's bars are only a step or two long
    step = "L" if givens.symbolic else givens.multiple(givens.increments.length, fewest, most)
    letters = "ABCD"[: len(ends)]
    nodes = {letter: [times(x, step), times(y, step)] for letter, (x, y) in zip(letters, ends, strict=True)}
    members = {"O" + letter: {"EA": EA} for letter, EA in zip(letters, givens.rigidities(len(ends), "EA"), strict=True)}
    keys = givens.keys("truss", {"O": [0, 0], **nodes}, members, dict.fromkeys(letters, "pin"))
    direct = ((1, 1), (2, 2))
    return _asking(keys, [["O", "x"], ["O", "y"]], *givens.by_level(direct, direct, (*direct, (1, 2), (2, 1))))


def _overlap(ends: list[tuple[int, int]]) -> bool:
    """Two bars lie one on the other, or all lie in one line."""
    pairs = [(a, b) for index, a in enumerate(ends) for b in ends[:index]]
    in_line = [(a, b) for a, b in pairs if a[0] * b[1] == a[1] * b[0]]
    return len(in_line) == len(pairs) or any(a[0] * b[0] + a[1] * b[1] > 0 for a, b in in_line)


def member(givens: Givens) -> Drawn:
    draws, (length,) = givens.draws, givens.lengths(1)
    kinds = ("axial", "flexural", "transverse", "torsional")
    kind = givens.by_level(kinds, kinds, ("flexural", "transverse", "torsional", "cross"))
    rigidities = {name: givens.rigidities(1, name, real=True)[0] for name in ("EI", "EA")}
    supports, coordinates = {"A": "fixed"}, [["B", "x"], ["B", "y"], ["B", "turn"]]
    if kind == "flexural" and (far := givens.by_level(("fixed",), ("fixed", "pin"), ("pin", "guided"))) != "fixed":
        supports, coordinates = {"A": far, "B": "roller"}, [["B", "x"], ["B", "turn"]]
    keys = givens.keys("frame", {"A": [0, 0], "B": [length, 0]}, {"AB": rigidities}, supports)
    if kind == "torsional":
        keys["members"]["AB"] = {"EI": "EI" if givens.symbolic else 1}
        return Drawn(keys | {"kind": "beam"}, {"kind": kind, "length": length, **_shaft(givens)})
    if kind == "transverse" and givens.level and draws.chance(0.5):
        coordinates.pop()  # B is then free to turn
    asked = {"axial": (1, 1), "transverse": (2, 2), "flexural": (len(coordinates),) * 2, "cross": (3, 2)}[kind]
    return Drawn(keys, {"kind": kind, "coordinates": coordinates, "asked": list(asked)})


def _shaft(givens: Givens) -> dict[str, Any]:
    increments = givens.increments
    if givens.symbolic:
        return {"G": "G", "J": times(givens.by_level((1, 2), (2, 3, 4), (3, 5, 6)), "J")}
    diameter = givens.multiple(increments.diameter, 6, 16)
    if givens.level == 0:
        return {"G": increments.G, "J": float(f"{diameter**4 / 10:.2g}")}
    bore = plus(diameter, -givens.multiple(increments.diameter, 1, 3)) if givens.level == 2 else 0
    return {"G": increments.G, "diameter": diameter, "bore": bore}
