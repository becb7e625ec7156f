"""The largest error of each method, as a share of the largest value of the same kind in the structure.

python benchmarks/accuracy.py [COUNT], for COUNT random structures from each source; 500 unless given.
"""

import sys
from collections import defaultdict
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from sidesway.solvers import Structure, verify
from sidesway.solvers.checks import kind_of, margins
from sidesway.solvers.errors import UnsuitedError
from sidesway.solvers.hand.calculation import METHODS, calculate
from sidesway.solvers.quantities import COUNTS
from support.awkward import awkward
from support.cases import NUMERIC, case, expected
from support.comparable import comparable
from support.continuous import continuous
from support.pynite import pynite_results
from support.rectangular import rectangular

_SHARE = 1e-9  # small enough that `margins` still gives a scale where a settlement causes no force at all


def error(found, right, scaled_by):
    scales = {kind: margin / _SHARE for kind, margin in margins(scaled_by, _SHARE).items()}
    compared = scaled_by.keys() - COUNTS
    gaps = {name: abs(found[name] - value) for name, value in right.items() if name in compared}
    return max((gap / scales[kind_of(name)] for name, gap in gaps.items() if gap), default=0)


def method_errors(problems):
    """By method, the error in each problem that it suits. A problem is a structure and its right values, if known."""
    errors = defaultdict(list)
    for structure, right in problems:
        general = verify(structure)
        errors["general solvers"] += [error(general, right, general)] if right else []
        for method in METHODS:
            try:
                errors[method].append(error(calculate(structure, method).solution, right or general, general))
            except UnsuitedError:
                continue
    return errors


def pynite_errors(count):
    for keys, found in comparable(count):
        yield error(found, pynite_results(keys), found)


def summary(errors):
    return f"{len(errors):>7} {max(errors):>9.0e}" if errors else " " * 17


def errors_in_notes():
    for name in NUMERIC:
        right, printed = expected(name)["values"], expected(name).get("printed_in_notes", {})
        off = [f"{q} {v:g} for {right[q]:.4g}" for q, v in printed.items() if abs(v - right[q]) > 0.01 * abs(right[q])]
        if off:
            yield f"  {name}: {', '.join(off)}"


def main(count):
    sources = (awkward, continuous, rectangular)
    reference = method_errors((case(name), expected(name)["values"]) for name in NUMERIC)
    random = method_errors((Structure.from_dict(draw(seed)), None) for draw in sources for seed in range(count))
    print(f"{'':<20}{'reference cases':>17}{'random structures':>20}")
    for method, errors in reference.items():
        print(f"{method:<20}{summary(errors)}   {summary(random[method])}")
    print(f"{'PyNite':<40}{summary(list(pynite_errors(count)))}")
    print("Figures in the lecture notes that are over 1 % off:", *errors_in_notes(), sep="\n")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500)
