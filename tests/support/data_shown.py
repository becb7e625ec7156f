"""Whether each number of a structure file can be found in what a student is given."""

import math
import re
from itertools import pairwise

from sidesway.solvers.working import Paragraph
from sidesway.templates.layout import plain_text

NUMBER = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)(?: × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?(E[IA])?")
POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
SMALL_PER_LENGTH = {"kN-m": 1000, "N-mm": 1, "kip-ft": 12, "kip-in": 1}
LOAD_SIZES = ("fx", "fy", "fz", "moment", "point", "couple", "udl", "temperature", "alpha")


def block_texts(blocks):
    for block in blocks:
        cells = [block.text] if isinstance(block, Paragraph) else [cell for row in block.rows for cell in row]
        yield from map(plain_text, cells)


class Printed:
    def __init__(self, texts):
        self.text = "\n".join(texts)
        found = [(float(f"{n}e{power.translate(POWERS) or 0}"), of) for n, power, of in NUMBER.findall(self.text)]
        self.numbers = [0, *(number for number, _ in found)]
        self.multiples = [1, *(number for number, of in found if of)]

    def has(self, value):
        return any(math.isclose(abs(value), number, rel_tol=1e-8, abs_tol=1e-12) for number in self.numbers)

    def locates(self, stops, unneeded=0):
        """By each distance itself, or by a chain from one to the next."""
        stops = sorted(set(stops))
        links = [after - before for before, after in pairwise(stops)]
        count = len(stops) - unneeded
        return all(map(self.has, stops[:count])) or all(map(self.has, links[: count - 1]))

    def has_rigidity(self, name, value):
        is_ratio = value == 1 and name in self.text
        return is_ratio or any(self.has(value / multiple) for multiple in self.multiples)


def missing_data(keys, texts):
    """The places in a structure file whose values are not among the texts."""
    printed, nodes = Printed(texts), keys["nodes"]
    small = 1 if re.search("[³m]/E[IA]|ft/EA|in/EA", printed.text) else SMALL_PER_LENGTH[keys.get("units", "kN-m")]
    found = {f"name {node}": re.search(rf"\b{node}\b", printed.text) for node in nodes}
    for axis, stops in enumerate(zip(*nodes.values(), strict=True)):
        found[f"coordinate {axis}"] = printed.locates(stops)
    for name, member in keys["members"].items():
        found |= {f"{name}.{key}": printed.has_rigidity(key, member[key]) for key in ("EI", "EA") if key in member}
        loads = [load for load in keys.get("loads", ()) if load.get("member") == name]
        length = math.dist(*(nodes[end] for end in member.get("ends", name)))
        stops = [load[key] for load in loads for key in ("at", "from", "to") if load.get(key, length) < length - 1e-9]
        found[f"{name}: positions"] = printed.locates([0, *stops, length], unneeded=1)
    for node, support in keys["supports"].items():
        for key, value in () if isinstance(support, str) else support.items():
            if key == "normal":
                found[f"{node}.normal"] = sum(map(bool, value)) == 1 or all(map(printed.has, value))
            elif key != "type":
                found[f"{node}.{key}"] = printed.has(value * (small if key[0] in "sd" else 1))
    for index, load in enumerate(keys.get("loads", ())):
        sizes = [load.get(key, 0) for key in LOAD_SIZES] + [*load.get("varying", ()), load.get("misfit", 0) * small]
        found[f"load {index}"] = all(map(printed.has, sizes))
    return [place for place, is_found in found.items() if not is_found]
