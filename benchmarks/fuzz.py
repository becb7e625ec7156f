"""Feed Sidesway's own parsers mutated input, and report any crash or hang. Refusing with InputError is fine.

python benchmarks/fuzz.py [--seconds 120] [--seed 0] [--only cells]
"""

import argparse
import csv
import random
import signal
import sys
import tempfile
import time
import traceback
import warnings
from contextlib import suppress
from math import isfinite
from pathlib import Path

TESTS = Path(__file__).parents[1] / "tests"
sys.path.insert(0, str(TESTS))

from sidesway.generator.filenames import file_stems  # noqa: E402
from sidesway.generator.roster import read_roster  # noqa: E402
from sidesway.grader.platforms.uploads import uploads_in  # noqa: E402
from sidesway.grader.reading.cells import read_cell  # noqa: E402
from sidesway.grader.reading.entries import Box  # noqa: E402
from sidesway.grader.reading.sheet_check import check_sheet  # noqa: E402
from sidesway.grader.reading.submissions import read_submissions  # noqa: E402
from sidesway.solvers import InputError, Structure, verify  # noqa: E402
from sidesway.solvers.equivalence import equivalent  # noqa: E402
from sidesway.solvers.expressions import parse  # noqa: E402
from sidesway.solvers.files import parse_toml  # noqa: E402
from sidesway.solvers.units import parse_unit  # noqa: E402
from support import platforms, tables  # noqa: E402
from support.inbox import IDA, filled, make_class  # noqa: E402

PATIENCE = 2  # seconds of CPU for one input
PIECES = [
    *"0123456789.,;:-+*/^()[]{}=%'\"_|\\# \t\r\n\0−–×·√²³⁻½°θ٣５①\u202f\ufeff↺↑İß",
    *("e", "E999", "e-60", "10^", "**", "sqrt", "EI", "/EI", "EA", "kN", "mm", "m^9", "rad", " or ", "cw", "(C)", " T"),
    *("nan", "inf", "9" * 40, "0" * 30, "1e308", "1e-320", "-1", "true", "[]", '""', "sep=", "_LATE_", "..", "Mar"),
]
BOXES = [
    *(Box("M_AB", "kN·m"), Box("N_AB", "kip"), Box("uy_B", "mm"), Box("theta_B", "kN·m²/EI"), Box("K_1_1", "EI/m")),
    *(Box("DF_AB", ""), Box("k", "GJ/m"), Box("FEM_AB", "", symbolic=True), Box("m", "", choices=("force", "both"))),
]
FORMULAS = ["wL^2/12", "3EI(1/a³ + 1/b³)", "-√2 P/(2+k L1)", "7EI/3", "((2^3)^2)^0.5", "1.5e-3 x 10^4"]
UNITS = ["kN·m", "N/mm^2", "1/(kN·m)", "kip-ft²", "/°C", "kN per m"]
NAMES = [
    "Ida Brook_4711_assignsubmission_file/answers.csv",
    "brookida_LATE_5501_880123_answers.csv",
    "Beams 1_ibrook_attempt_2026-03-02-14-05-09_answers.csv",
    "21/CE/045",
]


def mutated(rng, sample):
    """Text or bytes, with a few pieces added, cut, swapped or repeated."""
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randint(0, len(sample))
        end = min(start + rng.choice([0, 0, 1, 1, 2, 6, 40]), len(sample))
        piece = rng.choice(PIECES)
        if isinstance(sample, bytes):
            piece = piece.encode() if rng.random() < 0.6 else rng.randbytes(max(end - start, 1))
        new = rng.choice([piece, piece, piece, sample[:0], sample[start:end] * 2, piece * rng.choice([3, 90, 900])])
        sample = sample[:start] + new + sample[end:]
    return sample


def mutated_file(rng, content):
    """A zip's checksums would stop most damage at the door, so usually mutate one of the files inside."""
    if not content.startswith(b"PK") or rng.random() < 0.2:
        return mutated(rng, content)
    parts = tables.unzipped(content)
    name = rng.choice([name for name in parts if "theme" not in name and "docProps" not in name])
    return tables.zipped(parts | {name: mutated_file(rng, parts[name])})


def check_cell(typed, box, unit, mark):
    entry = read_cell(typed, box, unit, mark)
    assert (entry.value is None) == (entry.state != "read")
    assert not isinstance(entry.value, float) or isfinite(entry.value)
    if box.symbolic and entry.value:
        equivalent(entry.value, "w*L^2/12", 0.01)


def check_name(name):
    uploads_in(name)
    stem = file_stems([name])[name]
    assert Path(stem).name == stem and stem.isprintable() and not stem.startswith(".")


def targets(folder):
    """For each parser: how to make an input, and how to try it."""
    course, file = make_class(folder / "set"), folder / "file"
    with (TESTS / "data/typed-answers.csv").open(encoding="utf-8") as typed:
        cells = [row["typed"] for row in csv.DictReader(typed)] + FORMULAS
    rows = filled(course, IDA)[:5]
    sheets = [form(rows) for form in tables.FORMS.values()]
    sheets.append(tables.text([["Timestamp", "Email", "Q1: M_AB (kN·m)"], ["3/2/2026 1:05 PM", "ida@example.org", 5]]))
    rosters = [platforms.moodle_worksheet(), platforms.canvas_gradebook(), platforms.blackboard_gradebook()]
    sheets += [tables.text(rows[1:]), tables.text(rows, encoding="cp1252"), rosters[0]]
    rosters.append(tables.text([["student_id", "name"], [1, "Иван Петров"]], ";", "cp1251"))
    structures = [path.read_text(encoding="utf-8") for path in sorted((TESTS / "data/cases").rglob("*.toml"))]

    def check_roster(content):
        file.write_bytes(content)
        read_roster(file)

    def check_submission(content):
        file.write_bytes(content)
        try:
            read_submissions(course, [file]).submission(IDA, course.variants(IDA))
        except InputError as error:
            raise AssertionError("a bad file stopped the run") from error

    def download(rng):
        return (mutated_file(rng, tables.zipped({mutated(rng, rng.choice(NAMES))[:999]: rng.choice(sheets)})),)

    def cell(rng):
        unit = mutated(rng, rng.choice(UNITS)) if rng.random() < 0.2 else ""
        return mutated(rng, rng.choice(cells)), rng.choice(BOXES), unit, rng.choice(["", ".", ","])

    def text_from(samples):
        return lambda rng: (mutated(rng, rng.choice(samples)),)

    def file_from(samples):
        return lambda rng: (mutated_file(rng, rng.choice(samples)),)

    return {
        "cells": (cell, check_cell),
        "expressions": (text_from(FORMULAS), lambda text: equivalent(parse(text), "w*L^2/12", 0.01)),
        "units": (text_from(UNITS), parse_unit),
        "names": (text_from(NAMES), check_name),
        "sheets": (file_from(sheets), check_submission),
        "lone-sheets": (file_from(sheets), lambda content: check_sheet(content, "sheet")),
        "downloads": (download, check_submission),
        "rosters": (file_from(rosters), check_roster),
        "structures": (text_from(structures), lambda text: verify(Structure.from_dict(parse_toml(text)))),
    }


class Hang(BaseException):
    pass


def give_up(*_):
    raise Hang


def fuzz(make, check, rng, seconds):
    """How many inputs were tried, and the shortest input for each place that failed."""
    faults, count, end = {}, 0, time.process_time() + seconds
    while time.process_time() < end:
        arguments, count = make(rng), count + 1
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
        try:
            with suppress(InputError):
                check(*arguments)
        except (Exception, Hang) as error:
            frames = traceback.extract_tb(error.__traceback__)[-3:]
            fault = f"{type(error).__name__} in " + " > ".join(f"{Path(f.filename).name}:{f.lineno}" for f in frames)
            faults[fault] = min(faults.get(fault, arguments), arguments, key=lambda each: len(each[0]))
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return count, faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120, help="of CPU time, in all")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--only", nargs="*")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, give_up)
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        chosen = {name: each for name, each in targets(Path(folder)).items() if name in (options.only or [name])}
        for name, (make, check) in chosen.items():
            count, faults = fuzz(make, check, random.Random(options.seed + name), options.seconds / len(chosen))
            print(f"{name:12} {count:9,} inputs, {len(faults)} faults", flush=True)
            for fault, arguments in faults.items():
                print(f"    {fault}\n        {arguments!r:.2000}")
            failed = failed or bool(faults)
    sys.exit(failed)


if __name__ == "__main__":
    main()
