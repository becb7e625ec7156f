"""The two ways to get an answer: by one method, or by both general solvers compared."""

from contextlib import suppress
from typing import Any

from .checks import check_statics, compare, kind_of, margins
from .errors import DisagreementError, InputError, UnsuitedError
from .flexibility import solver as flexibility
from .hand.calculation import calculate
from .model import Structure
from .patience import bounded
from .quantities import COUNTS
from .reading import exactly
from .solution import Solution
from .stiffness import solver as stiffness
from .stiffness.kinematics import kinematics

_NOISE = 1e-4  # of the margin of agreement
_METHOD_AGREEMENT = 1e-7


@bounded
def verify(structure: Structure, *, exact: bool = False) -> Solution:
    """Solve by stiffness and by flexibility, and fail unless they agree and statics holds.

    Values are floats. With `exact`, or where symbols remain, they are SymPy expressions.
    """
    return _published(verified(exactly(structure) if exact else structure), exact)


@bounded
def solve(structure: Structure, method: str | None = None, *, exact: bool = False) -> Solution:
    """Solve by one method alone, whose steps join the values. With no method, this is `verify`."""
    if method is None:
        return verify(structure, exact=exact)
    structure = exactly(structure) if exact else structure
    return _published(_by_method(structure, method), exact) if structure.is_exact else _accurate(structure, method)


def _by_method(structure: Structure, method: str) -> Solution:
    solution = calculate(structure, method).solution
    motion = kinematics(structure)
    return Solution(structure, {"Ds": motion.Ds, "Dk": motion.Dk}, solution)


def _accurate(structure: Structure, method: str) -> Solution:
    """A method's own values, unless round-off has spoilt them: then it works again in fractions, or refuses."""
    with suppress(DisagreementError):
        found, right = _by_method(structure, method), verified(structure)
        compare(found, right, margins(right, _METHOD_AGREEMENT, strict=True))
        return found
    try:
        exact = exactly(structure)
        found = _by_method(exact, method)
    except InputError:
        verified(structure)  # if no method can solve it, say so
        raise UnsuitedError(
            f"{method} loses too many figures to round-off here: the rigidities or lengths differ too widely. "
            "Solve it without naming a method."
        ) from None
    compare(found, verified(exact))
    return _rounded(structure, found)


def _rounded(structure: Structure, exact: Solution) -> Solution:
    values = {name: value if name in COUNTS else float(value) for name, value in exact.at_hand.items()}
    return Solution(structure, values)


@bounded
def verified(structure: Structure) -> Solution:
    """`verify`, in the structure's own kind of number. Where round-off parts the solvers, they work in fractions."""
    try:
        return _compared(structure)
    except DisagreementError:
        if not structure.is_exact:
            with suppress(InputError):
                return _rounded(structure, _compared(exactly(structure)))
        raise


def _compared(structure: Structure) -> Solution:
    values = stiffness.analyse(structure)
    solution = Solution(structure, values)
    allowed = margins(solution)
    compare(flexibility.analyse(structure), solution, allowed)
    check_statics(solution, allowed)
    if structure.is_exact:
        return solution
    noise = {kind: _NOISE * margin for kind, margin in allowed.items()}
    zeros = {name: 0.0 for name, value in values.items() if name not in COUNTS and abs(value) <= noise[kind_of(name)]}
    return Solution(structure, values, zeros)


def _published(solution: Solution, exact: bool) -> Solution:
    if not solution.structure.is_exact:
        return solution
    from .exact import as_sympy

    values: dict[str, Any] = {}
    for name, value in solution.items():
        expression: Any = value if name in COUNTS else as_sympy(value)
        values[name] = expression if exact or name in COUNTS or expression.free_symbols else float(value)
    return Solution.complete(solution.structure, values)
