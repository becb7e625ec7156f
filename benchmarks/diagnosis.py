"""How well slips are named, on simulated answer sheets: python benchmarks/diagnosis.py [--sheets N] [--keep DIR]

The slips are planted by tests/support/slips.py, which shares no code with the grader. Every sheet is rounded to four
figures, saved as a CSV file and graded as a class's would be. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import sys
import tempfile
from collections import Counter, defaultdict
from itertools import cycle, product
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from sidesway.generator import generate
from sidesway.generator.assignment import Assignment
from sidesway.grader import grade
from support.slip_arithmetic import DISPLACEMENT_METHODS
from support.slips import MISTAKES, key_of, misread, planted

GENERAL = ("stiffness", "direct-stiffness", "flexibility")
METHODS = {
    "beam": (*DISPLACEMENT_METHODS, "flexibility", "three-moment"),
    "frame": (*DISPLACEMENT_METHODS, "flexibility"),
    "sway-frame": (*DISPLACEMENT_METHODS, "flexibility"),
    "truss": GENERAL,
    "space-truss": GENERAL,
    "short": ("stiffness",),
}
CLASSES = 12
LEVELS = ("easy", "medium", "hard")
ASKS = (
    None,
    ("steps", "forces", "reactions"),
    None,
    ("forces", "reactions"),
    ("displacements", "forces", "span-moments"),
)
OWN = sorted((Path(__file__).parents[1] / "examples/problems").glob("*.toml"))
SETTINGS = tuple(product(("kN-m", "kip-ft", "N-mm", "kip-in"), ("clockwise", "anticlockwise")))
KINDS = ("slips",) * 11 + ("random",) * 4 + ("misread", "guesses") + ("zeros", "right", "copier")


def assignments():
    """Every family by every method that suits it, at every level, shared out among the classes; then own problems."""
    problems = []
    kinds = [(family, method, level) for level in LEVELS for family in METHODS for method in METHODS[family]]
    for (family, method, level), ask in zip(kinds, cycle(ASKS)):
        problem = {"family": family, "method": method, "level": level}
        if ask and family != "short":
            groups = (
                {"forces": "bar-forces", "span-moments": "reactions"}
                if "truss" in family
                else {"forces": "end-moments"}
            )
            problem["ask"] = [groups.get(group, group) for group in ask]
        problems.append(problem)
    for number, (units, convention) in zip(range(CLASSES), cycle(SETTINGS)):
        keys = {"seed": f"diagnosis {number}", "units": units, "convention": convention}
        yield Assignment.from_dict(keys | {"problems": problems[number::CLASSES]})
    yield Assignment.from_dict({"seed": "diagnosis", "problems": [{"file": str(path)} for path in OWN]})


def numeric(variant):
    return {name: a for name, a in variant.answers.items() if not isinstance(a.value, str)}


def rounded(values):
    return {name: value if isinstance(value, str) else float(f"{value:.4g}") for name, value in values.items()}


def is_outside(answer, value):
    if isinstance(answer.value, str):
        return False
    return abs(value - answer.value) > max(0.01 * abs(answer.value), 0.002 * answer.scale)


def with_slip(variant, random, counts):
    """The slip planted least often so far, of those that move an answer here outside the tolerance."""
    for mistake in sorted(MISTAKES, key=lambda mistake: counts[mistake] * random.uniform(1, 3)):
        values = rounded(planted(variant, mistake, random) or {})
        if any(is_outside(variant.answers[name], value) for name, value in values.items()):
            counts[mistake] += 1
            return mistake, values
    return "", key_of(variant)


def wrong_number(answer, random):
    """Of a believable size, and often near the right value, where the known slips lie too."""
    while True:
        near = answer.value * random.uniform(0.3, 2) * random.choice([1, 1, 1, -1])
        value = near if random.random() < 0.5 else random.uniform(-answer.scale, answer.scale)
        if is_outside(answer, float(f"{value:.4g}")):
            return value


def filled(kind, variant, neighbour, random):
    answers = numeric(variant)
    if kind == "random":
        return {name: wrong_number(answer, random) for name, answer in answers.items() if answer.kind != "count"}
    if kind == "guesses":
        return {name: float(f"{random.uniform(-a.scale, a.scale):.2g}") for name, a in answers.items()}
    if kind == "misread":
        return misread(variant, random)
    if kind == "zeros":
        return dict.fromkeys(variant.answers, 0)
    if kind == "copier":
        return {name: answer.value for name, answer in numeric(neighbour).items() if name in answers}
    return key_of(variant)


def simulate(problem_set, folder, random, counts):
    """Write a sheet for each student. Returns each one's kind, and the slips by student and problem."""
    kinds, slips, previous = {}, {}, None
    folder.mkdir(exist_ok=True)
    for (student, variants), kind in zip(problem_set.each_student(), cycle(KINDS)):
        kinds[student.student_id] = kind
        rows = [("student_id", "problem", "quantity", "value")]
        for variant, neighbour in zip(variants, previous or variants, strict=True):
            if kind == "slips":
                mistake, values = with_slip(variant, random, counts)
                slips |= {(student.student_id, variant.problem): mistake} if mistake else {}
            else:
                values = filled(kind, variant, neighbour, random)
            rows += [(student.student_id, variant.problem, *answer) for answer in rounded(values).items()]
        with (folder / f"{student.student_id}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        previous = variants
    return kinds, slips


def run(folder, sheets, verbose):
    random, counts, tally, named = Random(4), Counter(), Counter(), defaultdict(Counter)
    for number, assignment in enumerate(assignments()):
        problem_set = generate(assignment, -(-sheets // (CLASSES + 1)), folder / f"set-{number}", jobs=None)
        kinds, slips = simulate(problem_set, folder / f"sheets-{number}", random, counts)
        gradebook = grade(problem_set, folder / f"sheets-{number}", jobs=None)
        accused = {row.student_id for row in gradebook.attention if row.issue == "copying"}
        for result in gradebook:
            kind = kinds[result.student_id]
            tally[kind] += 1
            tally[kind, "named"] += any(problem.mistakes for problem in result.problems)
            tally[kind, "problems named"] += sum(bool(problem.mistakes) for problem in result.problems)
            tally[kind, "problems wrong"] += sum(
                problem.score < 0.999 * problem.max_score for problem in result.problems
            )
            tally[kind, "score"] += result.score
            tally[kind, "most"] += result.max_score
            tally["caught" if kind == "copier" else "accused"] += result.student_id in accused
            if verbose and kind in ("random", "misread") and any(problem.mistakes for problem in result.problems):
                print("named", kind, number, result.student_id, [problem.mistakes for problem in result.problems])
        for (student_id, problem), mistake in slips.items():
            found = gradebook[student_id].problems[problem - 1].mistakes
            named[mistake]["right" if mistake in found else "other" if found else "none"] += 1
            if verbose and mistake not in found:
                keys = assignment.problems[problem - 1]
                print("missed", number, student_id, problem, keys.family, keys.method, keys.level, mistake, found)
    return tally, named


def report(tally, named):
    print(f"{'Planted slip':<26}{'planted':>8}{'named':>8}{'as another':>12}{'not named':>11}")
    total = sum(named.values(), Counter())
    for mistake, found in (*((mistake, named[mistake]) for mistake in MISTAKES), ("all", total)):
        print(f"{mistake:<26}{found.total():>8}{found['right']:>8}{found['other']:>12}{found['none']:>11}")
    sheets = sum(tally[kind] for kind in set(KINDS))
    right, chance = total["right"] / total.total(), tally["random", "named"] / tally["random"]
    zeros, guesses, full = (tally[kind, "score"] / tally[kind, "most"] for kind in ("zeros", "guesses", "right"))
    figures = [
        (f"Planted slips named rightly: {right:.1%} (at least 95%)", right >= 0.95),
        (f"Random sheets given a name: {chance:.1%} of {tally['random']} (at most 2%)", chance <= 0.02),
        (f"Honest students accused: {tally['accused']} of {sheets - tally['copier']} (none)", not tally["accused"]),
        (f"Marks for zeros: {zeros:.2%}; for guesses: {guesses:.2%} (under 5%)", max(zeros, guesses) < 0.05),
        (f"Marks for the key to four figures: {full:.1%} (all)", full > 1 - 1e-9),
    ]
    print(f"\n{sheets} simulated sheets. Copiers noticed: {tally['caught']} of {tally['copier']}.")
    misnamed, misreadings = tally["misread", "problems named"], tally["misread", "problems wrong"]
    print(f"Problems with a load of the wrong size, a slip with no name, given one: {misnamed} of {misreadings}.")
    for words, met in figures:
        print(words if met else f"{words}  MISSED")
    return all(met for _, met in figures)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sheets", type=int, default=2080)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the sets, and to find them next time")
    parser.add_argument("--verbose", action="store_true", help="list each miss")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        return report(*run(options.keep or Path(scratch), options.sheets, options.verbose))


if __name__ == "__main__":
    sys.exit(not main())
