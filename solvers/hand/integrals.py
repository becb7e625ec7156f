"""The working for a flexibility coefficient: the product of two unit-load diagrams, member by member."""

from typing import NamedTuple

from ..arithmetic import Number, negligible
from ..flexibility.equilibrium import Force
from ..linear import Array
from ..model import Member
from ..notation import Quotient, Symbol, prose, row
from ..working import Paragraph
from .formula import Known, Term, bare, grouped, scaled, summed, term, times
from .terms import factor
from .unit_load import UnitLoads

MEMBER_RULE = Paragraph(
    prose(
        "Where one diagram runs from $a$ to $b$ along a member and the other from $c$ to $d$, that member adds "
        "$L/(6*EI)*(2*a*c+2*b*d+a*d+b*c)$. Below, terms that are zero are left out and equal ones are gathered. "
        "Heights on opposite sides of a member have opposite signs."
    )
)


class _Ordinates(NamedTuple):
    """A straight diagram: `sign` times these heights at a member's two ends, of which the larger is positive."""

    sign: int
    first: Known
    second: Known

    @property
    def heights(self) -> list[Known]:
        return [height for height in (self.first, self.second) if height.value]

    @property
    def is_rectangle(self) -> bool:
        return negligible(self.first.value - self.second.value, abs(self.first.value))


def coefficient_terms(loads: UnitLoads, first: Array, second: Array, i: int, j: int) -> tuple[list[Term], str]:
    """Of F_i_j, from the unit states i and j, and the members that bend in both. A truss's bars have a table."""
    structure, page, terms = loads.structure, loads.page, []
    bending = {name: part for name, m in structure.members.items() if (part := _bending(loads, m, first, second))}
    if bending:
        moments = Quotient(row(Symbol("m", str(i)), Symbol("m", str(j))), Symbol("EI"))
        terms.append(summed(bending.values())._replace(formula=row(Symbol("∫"), moments, Symbol("dx"))))
    for index in loads.rows:
        force = loads.forces[index]
        if force.kind == "moment" or (structure.is_truss and force.member):
            continue
        if first[index] and second[index] and loads.released.flexibilities[index, index]:
            a, b = (page.known(Symbol("u", str(k)), loads.shown(unit, index)) for k, unit in ((i, first), (j, second)))
            both = Known(*(term(lambda a: a**2, a) if i == j else term(times, a, b)))
            if force.kind == "spring":
                terms.append(term(lambda uu, k: uu / k, both, loads.stiffness(index)))
            else:
                member = structure.members[force.member]
                L, EA = page.known("L", member.length), page.rigidity("EA", member.EA or 0, member.name)
                terms.append(term(lambda uu, L, EA: uu * L / EA, both, L, EA))
    return terms, f"along {', '.join(bending)}" if bending else ""


def _ordinates(loads: UnitLoads, member: Member, state: Array) -> _Ordinates:
    rows = [loads.released.equilibrium.index.get(Force("moment", node, member.name)) for node in member.nodes]
    heights: list[Number] = [0 if index is None else state[index] for index in rows]
    sign = -1 if max(heights, key=abs) < 0 else 1
    return _Ordinates(sign, factor(sign * heights[0]), factor(sign * heights[1]))


def _bending(loads: UnitLoads, member: Member, first: Array, second: Array) -> Term | None:
    """One member's share of the integral, by the shortest form of the rule that fits."""
    if member.EI is None:
        return None
    one, other = sorted((_ordinates(loads, member, s) for s in (first, second)), key=lambda d: not d.is_rectangle)
    if not (one.heights and other.heights):
        return None
    below, factors = _product(one, other)
    if not all(known.value for known in factors):
        return None
    L, EI = loads.page.known("L", member.length), loads.page.rigidity("EI", member.EI)
    share = term(lambda L, EI: L / (EI if below == 1 else below * EI), L, EI, sign=one.sign * other.sign)
    return scaled(share, *factors)


def _product(one: _Ordinates, other: _Ordinates) -> tuple[int, list[Known]]:
    """n and the factors, where the integral is L/(n·EI) times those factors. Any rectangle comes first."""
    (_, a, b), (_, c, d) = one, other
    if one.is_rectangle:
        if other.is_rectangle:
            return 1, [a, c]
        return 2, [a, other.heights[0] if len(other.heights) == 1 else grouped([bare(c), bare(d)])]
    if len(one.heights) == len(other.heights) == 1:
        return 3 if bool(a.value) == bool(c.value) else 6, [*one.heights, *other.heights]
    if (a, b) == (c, d):
        return 3, [Known(*term(lambda a, b: a**2 + a * b + b**2, a, b))]
    terms = [term(lambda x, y: 2 * x * y, x, y) for x, y in ((a, c), (b, d)) if x.value and y.value]
    terms += [term(times, x, y) for x, y in ((a, d), (b, c)) if x.value and y.value]
    return 6, [grouped(terms)]
