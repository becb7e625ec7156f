"""How fair a class's problems are, measured on the stored set by comparing every pair of students.

    python benchmarks/fairness.py [--all] [SIZE ...]

Nothing here uses the generator's own index or statement. The exit status is 1 if a promise is broken.
"""

import argparse
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from sidesway.generator import generate
from sidesway.generator.assignment import Assignment
from sidesway.generator.problem import SUITED_METHODS

FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss")
RESULTS = ("M", "V", "N", "Rx", "Ry", "Rz", "Rm", "ux", "uy", "uz", "theta")
RELATIVE, FLOOR = 0.01, 0.002


def layout(structure):
    """Members and their lean, kinds of support, and what carries which kind of load."""
    nodes = structure["nodes"]
    members = [(name, np.sign(np.subtract(nodes[name[1]], nodes[name[0]])).tolist()) for name in structure["members"]]
    supports = [(node, held if isinstance(held, str) else held["type"]) for node, held in structure["supports"].items()]
    kinds = ("point", "udl", "varying", "couple", "node")  # a warm or ill-fitting bar makes no new layout here
    loads = {(load.get("member") or load["node"], k) for load in structure["loads"] for k in kinds if k in load}
    return json.dumps([members, supports, sorted(loads)])


def copied(records):
    """The greatest and the mean share of a problem's results that a classmate's key gets right."""
    names = sorted({name for record in records for name in record["answers"] if name.split("_")[0] in RESULTS})
    values, scales = (
        np.array([[record["answers"].get(name, {}).get(part, np.nan) for name in names] for record in records])
        for part in ("value", "scale")
    )
    margins, worst, total = np.maximum(RELATIVE * abs(values), FLOOR * scales), 0.0, 0.0
    for student, (mine, margin) in enumerate(zip(values, margins, strict=True)):
        shares = np.delete((abs(values - mine) <= margin).sum(axis=1) / np.isfinite(mine).sum(), student)
        worst, total = max(worst, shares.max()), total + shares.mean()
    return worst, total / len(records)


def report(problem, size):
    assignment = Assignment.from_dict({"seed": "fairness", "problems": [problem]})
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        generate(assignment, size, Path(folder) / "set", jobs=1)
        seconds = time.process_time() - start
        lines = (Path(folder) / "set" / "private" / "variants.jsonl").read_text(encoding="utf-8").splitlines()
    records = [json.loads(line) for line in lines]
    distinct = len({json.dumps(record["structure"]) for record in records})
    layouts = len({layout(record["structure"]) for record in records})
    worst, mean = copied(records)
    holds = distinct == size and (layouts >= 30 or size < 200) and worst <= 0.5 and mean < 0.03
    cells = (*problem.values(), size, distinct, layouts, f"{worst:.0%}", f"{mean:.2%}", f"{1000 * seconds / size:.1f}")
    print("|", " | ".join(map(str, cells)), "|" if holds else "| BROKEN", flush=True)
    return holds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", type=int, default=[200, 2000], metavar="SIZE")
    parser.add_argument("--all", action="store_true", help="every level and method, not only medium by stiffness")
    options = parser.parse_args()
    problems = [
        {"family": family, "method": method, "level": level}
        for family in FAMILIES
        for method in (SUITED_METHODS[family] if options.all else ["stiffness"])
        for level in (("easy", "medium", "hard") if options.all else ["medium"])
    ]
    print("| Family | Method | Level | Class | Distinct | Layouts | Worst copy | Mean copy | CPU ms a student |")
    print("|---" * 9 + "|")
    outcomes = [report(problem, size) for size in options.sizes for problem in problems]
    sys.exit(not all(outcomes))


if __name__ == "__main__":
    main()
