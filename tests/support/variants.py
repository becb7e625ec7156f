"""Drawn problems for tests, and measures of fairness that share no code with the generator."""

from sidesway.generator.assignment import Assignment
from sidesway.generator.variants import draw_variant

RESULTS = ("M", "V", "N", "Mmax", "Mmin", "Rx", "Ry", "Rz", "Rm", "ux", "uy", "uz", "theta")


def assignment_of(family, top=None, **options):
    return Assignment.from_dict({"seed": "tests", **(top or {}), "problems": [{"family": family, **options}]})


def drawn(family, count=1, top=None, **options):
    assignment = assignment_of(family, top, **options)
    return [draw_variant(assignment, 1, "tests", str(student)) for student in range(count)]


def margin(answer, relative=0.01, floor=0.002):
    return max(relative * abs(answer.value), floor * answer.scale)


def copied_share(variant, classmate):
    """The share of a problem's forces, moments and displacements that a classmate's key gets right."""
    answers = [answer for name, answer in variant.answers.items() if name.split("_")[0] in RESULTS]
    key = classmate.answers
    return sum(a.quantity in key and abs(key[a.quantity].value - a.value) <= margin(a) for a in answers) / len(answers)


def layout_of(variant):
    structure = variant.model
    return (
        frozenset((m.nodes, tuple((d > 0) - (d < 0) for d in m.direction)) for m in structure.members.values()),
        frozenset((node, support.type) for node, support in structure.supports.items()),
        frozenset((getattr(load, "member", None) or load.node, type(load)) for load in structure.loads),
    )
