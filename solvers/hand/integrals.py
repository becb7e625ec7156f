"""The working for a flexibility coefficient: the product of two unit-load diagrams, member by member."""

from ..flexibility.equilibrium import Force
from ..linear import Array
from ..model import Member, Structure
from ..notation import Quotient, Symbol, maths, row
from ..working import Paragraph
from .formula import Term, grouped, term
from .terms import ONE, factor
from .unit_load import UnitLoads


def member_rule(structure: Structure) -> Paragraph:
    sign = "+" if structure.kind == "beam" else "-"
    integral = maths(f"L/(6*EI)*(2*a*c+2*b*d{sign}a*d{sign}b*c)", EI=Symbol("EI"))
    words = "A member whose ends have the moments a and b in one diagram, and c and d in the other, adds "
    return Paragraph((words, integral, " to the integral."))


def coefficient_terms(loads: UnitLoads, first: Array, second: Array, i: int, j: int) -> list[Term]:
    """Of F_i_j, from the unit states i and j. The bars of a truss have a table instead."""
    structure, page, terms = loads.structure, loads.page, []
    if bending := [part for member in structure.members.values() for part in _bending(loads, member, first, second)]:
        moments = Quotient(row(Symbol("m", str(i)), Symbol("m", str(j))), Symbol("EI"))
        terms.append(Term(row(Symbol("∫"), moments, Symbol("dx")), *grouped(bending)[1:]))
    for index in loads.rows:
        force = loads.forces[index]
        if first[index] and second[index] and loads.released.flexibilities[index, index]:
            a, b = (page.known(Symbol("u", str(k)), loads.shown(unit, index)) for k, unit in ((i, first), (j, second)))
            if force.kind == "spring":
                terms.append(term(lambda a, b, k: a * b / k, a, b, loads.stiffness(index)))
            elif force.kind == "axial" and not structure.is_truss:
                member = structure.members[force.member]
                L, EA = page.known("L", member.length), page.rigidity("EA", member.EA or 0, member.name)
                terms.append(term(lambda a, b, L, EA: a * b * L / EA, a, b, L, EA))
    return terms


def _bending(loads: UnitLoads, member: Member, first: Array, second: Array) -> list[Term]:
    """One member's share of the integral, with only the products that are not zero."""
    index, scales = loads.released.statics.index, loads.scales
    ends = [index[force] for node in member.nodes if (force := Force("moment", node, member.name)) in index]
    products = [
        (2 if p == q else int(scales[p] * scales[q]), factor(loads.shown(first, p)), factor(loads.shown(second, q)))
        for p in ends
        for q in ends
        if first[p] and second[q]
    ]
    if not products:
        return []
    L, EI = loads.page.known("L", member.length), loads.page.rigidity("EI", member.EI or 0)
    if len(products) > 1:
        inside = [term(lambda a, b: 2 * a * b, a, b) for n, a, b in products if n == 2]
        inside += [term(lambda a, b: a * b, a, b, sign=n) for n, a, b in products if n != 2]
        return [term(lambda L, EI, S: L / (6 * EI) * S, L, EI, grouped(inside))]
    ((n, a, b),) = products
    below, sign = (3, 1) if n == 2 else (6, n)
    if a.shown == b.shown == ONE:
        return [term(lambda L, EI: L / (below * EI), L, EI, sign=sign)]
    return [term(lambda a, b, L, EI: a * b * L / (below * EI), a, b, L, EI, sign=sign)]
