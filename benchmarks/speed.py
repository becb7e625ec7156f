"""Sidesway beside its peers, as ratios of CPU time on one core.

python benchmarks/speed.py [PART ...], where a part is verify, generate, grade, start, scale, jobs, large or exact.
"""

import os

os.environ |= dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

import csv
import filecmp
import io
import random
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import NamedTuple

import pandas
import peers
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from sidesway.generator.assignment import Assignment
from sidesway.generator.variants import draw_variant
from sidesway.solvers import InputError, Structure, solve, verify
from sidesway.solvers.hand.calculation import METHODS

CASES = Path(__file__).parents[1] / "tests/data/cases"
FAMILIES = ("beam", "frame", "sway-frame", "truss", "space-truss")
ASSIGNMENT = 'seed = "speed"\n' + "".join(f'[[problems]]\nfamily = "{family}"\n' for family in FAMILIES)


class Run(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def process(*arguments):
    """A whole Python process, start-up included."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"failed: {arguments}")
    return Run(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024)


def sidesway(*arguments):
    # Through a small launcher, or the child's peak memory would start from this process's.
    launcher = "import os, sys; os.execv(sys.executable, [sys.executable, '-m', 'sidesway.app', *sys.argv[1:]])"
    return process("-c", launcher, *arguments)


def side_by_side(works, rounds=15, repeats=20):
    """The median CPU time of each, taken in turn so that a busy moment falls on all alike."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            start = time.process_time()
            for _ in range(repeats):
                work()
            taken.append((time.process_time() - start) / repeats)
    return [statistics.median(taken) for taken in times]


def report(work, detail, figure, target, met):
    print(f"{work:<36}{figure:>8.2f}  {'met' if met else 'MISSED':<7}{target:<16}{detail}", flush=True)


def bare_page():
    """ReportLab drawing a full page with no layout, mechanics or checks: 150 lines, 40 sentences and 132 cells."""
    registerFont(TTFont("Vera", "Vera.ttf"))

    def four_pages():
        canvas = Canvas(io.BytesIO(), invariant=1)
        for page in range(4):
            canvas.setFont("Vera", 9)
            for n in range(150):
                canvas.line(50 + 3.1 * n, 700, 52 + 3.1 * n, 760 - n % 7)
            for n in range(40):
                line = f"M = {-80 - n:.2f} + (2EI/4)({page + n * 1.37:.3f}/EI) = {n * 2.113:.2f} kN m"
                canvas.drawString(50, 680 - 10 * n, line)
            for n in range(132):
                canvas.drawRightString(90 + 55 * (n % 8), 260 - 12 * (n // 8), f"{n * 1.731 - 90:.2f}")
            canvas.showPage()
        canvas.save()

    return side_by_side([four_pages], 40, 1)[0] / 4


def generate(folder, count, *options):
    folder.mkdir(exist_ok=True)
    (folder / "assignment.toml").write_text(ASSIGNMENT)
    out = folder / "-".join(["set", str(count), *map(str, options)])
    return out, sidesway("generate", folder / "assignment.toml", "--count", count, "--out", out, *options)


def fill_sheets(problem_set):
    """To four figures. In a third of the problems every answer is off at random, so that every mistake is tried."""
    with (problem_set / "private/key.csv").open(encoding="utf-8-sig", newline="") as file:
        key = {
            (row["student_id"], row["problem"], row["quantity"]): float(row["value"]) for row in csv.DictReader(file)
        }
    chance, folder = random.Random(1), problem_set.with_name(problem_set.name + "-sheets")
    folder.mkdir()
    for sheet in sorted(problem_set.glob("handouts/*.csv")):
        rows = list(csv.DictReader(io.StringIO(sheet.read_text(encoding="utf-8-sig"))))
        wrong = {problem for problem in "12345" if chance.random() < 1 / 3}
        for row in rows:
            factor = chance.uniform(1.05, 1.8) ** chance.choice([-1, 1]) if row["problem"] in wrong else 1
            row["value"] = f"{factor * key[row['student_id'], row['problem'], row['quantity']]:.4g}"
        with (folder / sheet.name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
    return folder


def grade(problem_set, sheets, out, jobs):
    return sidesway("grade", problem_set, sheets, "--out", out, "--no-pdf", "--jobs", jobs)


def generate_and_grade(folder, count):
    problem_set, generated = generate(folder, count, "--no-pdf", "--jobs", 1)
    return generated, grade(problem_set, fill_sheets(problem_set), folder / f"marks-{count}", 1)


def part_verify(_):
    ratios = []
    for name, peer, label in (
        ("beam-kani-fixed-ends", peers.pycba_beam, "PyCBA"),
        ("frame-two-storeys-sway", peers.anastruct_solve, "anaStruct"),
        ("truss-settling-support", peers.anastruct_solve, "anaStruct"),
    ):
        keys = tomllib.loads((CASES / f"{name}.toml").read_text())
        works = [lambda k=keys, s=solver: s(k) for solver in (ours, peer, peers.pynite_solve)]
        reactions = [work() for work in (works[::2] if "settling" in name else works)]
        assert max(reactions) < 1.0001 * min(reactions), "the peers must solve the same structure"
        mine, theirs, pynite = (1000 * seconds for seconds in side_by_side(works))
        ratios.append(mine / theirs)
        detail = f"{mine:.2f} ms; {label} {theirs:.2f} ms; PyNite {pynite:.2f} ms"
        report(f"verify {name}", detail, ratios[-1], "aim 0.5", ratios[-1] <= 0.5)
    mean = statistics.geometric_mean(ratios)
    report("verify, geometric mean", "", mean, "1.0 or less", mean <= 1)


def ours(keys):
    return abs(verify(Structure.from_dict(keys))["Ry_A"])


def middle(measure, rounds=3):
    """The round with the median ratio, and the range of the ratios: a shared machine's speed drifts."""
    found = sorted((measure(number) for number in range(rounds)), key=lambda result: result[0])
    ratio, detail = found[rounds // 2]
    return f"{detail}; {rounds} rounds gave {found[0][0]:.2f} to {found[-1][0]:.2f}", ratio


def part_generate(folder):
    def measure(number):
        before = bare_page()
        _, run = generate(folder / str(number), 100, "--jobs", 1)
        page = (before + bare_page()) / 2
        detail = f"{run.cpu:.1f} s and {run.megabytes:.0f} MB for 100; a bare page {1000 * page:.2f} ms"
        return run.cpu / 100 / page, detail

    detail, ratio = middle(measure)
    report("generate, in bare pages a student", detail, ratio, "75 or less", ratio <= 75)


def part_grade(folder):
    problem_set, _ = generate(folder, 1000, "--no-pdf")
    sheets = fill_sheets(problem_set)

    def reading():
        return side_by_side([lambda: [pandas.read_csv(file) for file in sheets.iterdir()]], 3, 1)[0]

    def measure(number):
        before = reading()
        run = grade(problem_set, sheets, folder / str(number), 1)
        read = (before + reading()) / 2
        return run.cpu / read, f"{run.cpu:.1f} s; read_csv {read:.2f} s"

    detail, ratio = middle(measure)
    report("grade 1,000 sheets", detail, ratio, "40 or less", ratio <= 40)


def part_start(_):
    pairs = [(sidesway("solve", CASES / "beam-two-spans.toml"), process("-c", "import anastruct")) for _ in range(9)]
    mine, theirs = (statistics.median(run.cpu for run in runs) for runs in zip(*pairs, strict=True))
    detail = f"{mine:.2f} s; import anastruct {theirs:.2f} s"
    report("sidesway solve, whole process", detail, mine / theirs, "1.0 or less", mine <= theirs)


def part_scale(folder):
    """The small class is timed before and after the large one, which takes long enough for the machine to drift."""
    runs = [generate_and_grade(folder / str(number), count) for number, count in enumerate((1000, 10000, 1000))]
    for name, before, many, after in zip(("generate", "grade"), *runs, strict=True):
        ratio = 2 * many.cpu / (before.cpu + after.cpu)
        detail = f"{many.cpu:.0f} s and {many.megabytes:.0f} MB; 1,000 take {before.cpu:.1f} s and {after.cpu:.1f} s"
        report(f"{name} --no-pdf for 10,000", detail, ratio, "11; 500 MB", ratio <= 11 and many.megabytes < 500)


def same_bytes(one, other):
    names = [sorted(path.relative_to(top) for path in top.rglob("*") if path.is_file()) for top in (one, other)]
    return names[0] == names[1] and all(filecmp.cmp(one / name, other / name, shallow=False) for name in names[0])


def part_jobs(folder):
    problem_set, _ = generate(folder, 1000, "--no-pdf")
    sheets = fill_sheets(problem_set)

    def generating(number, jobs):
        return generate(folder / str(number), 100, "--jobs", jobs)

    def grading(number, jobs):
        out = folder / f"marks-{number}-{jobs}"
        return out, grade(problem_set, sheets, out, jobs)

    for name, work in (("generate 100", generating), ("grade 1,000", grading)):

        def measure(number, work=work):
            (first, one), (second, two) = work(number, 1), work(number, 2)
            assert same_bytes(first, second), "the number of jobs must not change the output"
            return one.wall / two.wall, f"{one.wall:.1f} s to {two.wall:.1f} s of wall time, with the same bytes"

        detail, gain = middle(measure)
        report(f"{name} --jobs 2", detail, gain, "1.6 or more", gain >= 1.6)


def part_large(_):
    floors, lines = range(21), range(11)
    beams = [(f"n{f}x{c}", f"n{f}x{c + 1}") for f in floors[1:] for c in lines[:-1]]
    columns = [(f"n{f}x{c}", f"n{f + 1}x{c}") for f in floors[:-1] for c in lines]
    for label, axial in (("rigid", {}), ("with EA", {"EA": 2e6})):
        keys = {
            "kind": "frame",
            "nodes": {f"n{f}x{c}": [6 * c, 3.5 * f] for f in floors for c in lines},
            "members": {f"{a}_{b}": {"EI": 5e4, **axial} for a, b in beams + columns},
            "supports": {f"n0x{c}": "fixed" for c in lines},
            "loads": [{"member": f"{a}_{b}", "udl": 20} for a, b in beams] + [{"node": "n20x0", "fx": 40}],
        }
        (seconds,) = side_by_side([lambda keys=keys: verify(Structure.from_dict(keys))], 3, 1)
        report(f"20 storeys, 10 bays, {label} (s)", "", seconds, "a few seconds", seconds < 5)


def part_exact(_):
    times = []
    for family, level, method in ((f, v, m) for f in FAMILIES for v in ("easy", "medium", "hard") for m in METHODS):
        try:
            assignment = Assignment.from_dict({"problems": [{"family": family, "level": level, "method": method}]})
        except InputError:
            continue
        for student in range(6):
            structure, start = draw_variant(assignment, 1, "exact", str(student)).model, time.process_time()
            solve(structure, method if method in METHODS[:2] else None, exact=True)
            times.append(time.process_time() - start)
    detail = f"the slowest of {len(times)} generated problems; the median takes {statistics.median(times):.3f} s"
    report("an exact solution (s)", detail, max(times), "under 2 s", max(times) < 2)


if __name__ == "__main__":
    parts = {name.removeprefix("part_"): part for name, part in list(globals().items()) if name.startswith("part_")}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
