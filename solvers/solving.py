"""The two ways to get an answer: by one method, or by both general solvers compared."""

from typing import Any

from .checks import check_statics, compare, kind_of, margins
from .flexibility import solver as flexibility
from .hand.calculation import calculate
from .model import Structure
from .reading import exactly
from .solution import Solution
from .stiffness import solver as stiffness
from .stiffness.kinematics import kinematics

_NOISE = 1e-4  # of the margin of agreement


def verify(structure: Structure, *, exact: bool = False) -> Solution:
    """Solve by stiffness and by flexibility, and fail unless they agree and statics holds.

    Values are floats. With `exact`, or where symbols remain, they are SymPy expressions.
    """
    return _published(verified(exactly(structure) if exact else structure), exact)


def solve(structure: Structure, method: str | None = None, *, exact: bool = False) -> Solution:
    """Solve by one method alone, whose steps join the values. With no method, this is `verify`."""
    if method is None:
        return verify(structure, exact=exact)
    structure = exactly(structure) if exact else structure
    solution = calculate(structure, method).solution
    motion = kinematics(structure)
    return _published(Solution(structure, {"Ds": motion.Ds, "Dk": motion.Dk}, solution), exact)


def verified(structure: Structure) -> Solution:
    """`verify`, in the structure's own kind of number."""
    values = stiffness.analyse(structure)
    solution = Solution(structure, values)
    allowed = margins(solution)
    compare(flexibility.analyse(structure), solution, allowed)
    check_statics(solution, allowed)
    if structure.is_exact:
        return solution
    noise = {kind: _NOISE * margin for kind, margin in allowed.items()}
    return Solution(
        structure, values, {n: 0.0 for n, v in values.items() if n[0] != "D" and abs(v) <= noise[kind_of(n)]}
    )


def _published(solution: Solution, exact: bool) -> Solution:
    if not solution.structure.is_exact:
        return solution
    from .exact import as_sympy

    values: dict[str, Any] = {}
    for name, value in solution.items():
        expression: Any = value if name in ("Ds", "Dk") else as_sympy(value)
        values[name] = expression if exact or name in ("Ds", "Dk") or expression.free_symbols else float(value)
    return Solution.complete(solution.structure, values)
