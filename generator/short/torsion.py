"""The torsional stiffness of a member."""

import math

from ...solvers.arithmetic import Number
from ...solvers.hand.formula import term
from ...solvers.hand.page import Page, section
from ...solvers.model import Structure
from ...solvers.notation import Symbol
from ...solvers.quantities import Quantity, Stage
from ...solvers.solving import verified
from ...solvers.units import LENGTH, MOMENT, SECOND_MOMENT, STRESS
from ...solvers.working import Block, Sketch
from .givens import in_words, read
from .topic import Details, Finding, Worked


def work(structure: Structure, details: Details) -> Worked:
    page, blocks = Page(structure), list[Block]()
    if "J" in details:
        G, J, L = read(structure, details["G"], details["J"], details["length"])
        section_words, polar = f"its torsion constant is {in_words(structure, J, SECOND_MOMENT)}", float(J)
    else:
        G, outer, inner, L = read(structure, *(details[key] for key in ("G", "diameter", "bore", "length")))
        pi, D, d = page.known(Symbol("π"), math.pi), page.known("D", outer), page.known("d", inner)
        moment = (
            term(lambda pi, D, d: pi * (D**4 - d**4) / 32, pi, D, d)
            if inner
            else term(lambda pi, D: pi * D**4 / 32, pi, D)
        )
        blocks.append(page.line(Symbol("J"), [moment], SECOND_MOMENT))
        J, polar = moment.value, _by_rings(outer, inner)
        section_words = (
            f"it is a {'tube' if inner else 'solid round bar'} of diameter {in_words(structure, outer, LENGTH)}"
        )
        section_words += f", with a bore of {in_words(structure, inner, LENGTH)}" if inner else ""
    stiffness = term(lambda G, J, L: G * J / L, page.known("G", G), page.known("J", J), page.known("L", L))
    blocks.append(page.line("K_T", [stiffness], MOMENT, note="per radian"))
    quantity = Quantity("K_T", "Torque at B that twists it by one radian", "K", MOMENT, Stage.DATA)
    task = (
        f"AB is fixed at A. Its shear modulus is {in_words(structure, G, STRESS)}, and {section_words}. "
        "Find its torsional stiffness: the torque at B that twists it by one radian."
    )
    purpose = "A torque T twists a uniform member by TL/GJ, so a unit twist takes GJ/L."
    finding = Finding(quantity, stiffness.value, 1 / _twist(float(G) * polar, float(L)))
    return Worked(
        task,
        (Sketch(structure),),
        (finding,),
        (section("Stiffness", purpose, blocks),),
        "The twist under a unit torque",
    )


def _by_rings(outer: Number, inner: Number) -> float:
    """∫ r²·2πr dr by Simpson's rule, which is exact for it."""
    a, b = inner / 2, outer / 2
    return math.tau * (b - a) * (a**3 + 4 * ((a + b) / 2) ** 3 + b**3) / 6


def _twist(GJ: float, L: float) -> float:
    """Under a unit torque. Twist obeys the same equation as stretch, so a general solver finds it for a bar."""
    bar = {
        "kind": "truss",
        "nodes": {"A": [0, 0], "B": [L, 0]},
        "members": {"AB": {"EA": GJ}},
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"node": "B", "fx": 1}],
    }
    return verified(Structure.from_dict(bar))["ux_B"]
