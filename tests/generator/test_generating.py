"""The same bytes however a set is made, and nothing lost however that is cut short."""

import errno
import json
import os
import shutil
import subprocess
import sys
import time

import pytest

from sidesway.generator import Assignment, ProblemSet, Student, dealing, generate
from sidesway.solvers import InputError
from support.sets import Killed, contents, failing, records, rewrite

KEYS = {"seed": 2030, "problems": [{"family": "beam", "level": "easy"}]}
CANTILEVER = {
    "kind": "beam",
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "members": {"AB": {"EI": 1}},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"member": "AB", "udl": "w"}],
}


@pytest.fixture(scope="module")
def assignment():
    return Assignment.from_dict(KEYS)


@pytest.fixture(scope="module")
def sets(assignment, tmp_path_factory):
    """By size."""
    return {size: generate(assignment, size, tmp_path_factory.mktemp("set")).path for size in (2, 4)}


@pytest.fixture
def small(sets, tmp_path):
    return shutil.copytree(sets[2], tmp_path / "set")


def test_a_set_that_grew_is_the_set_made_at_once(assignment, sets, small):
    generate(assignment, 4, small)
    assert contents(small) == contents(sets[4])


def test_problems_follow_the_id_and_the_seed_and_not_the_order(assignment, sets, tmp_path):
    backwards = [Student(f"S00{number}") for number in (4, 3, 2, 1)]
    generate(assignment, backwards, tmp_path / "backwards")
    assert records(tmp_path / "backwards") == records(sets[4])[::-1]
    assert contents(tmp_path / "backwards/handouts") == contents(sets[4] / "handouts")
    other = generate(Assignment.from_dict(KEYS | {"seed": "2031"}), 2, tmp_path / "other")
    assert other.code != ProblemSet.open(sets[2]).code
    assert generate(Assignment.from_dict(KEYS | {"units": "kip-ft"}), 1, tmp_path / "kips").code not in (
        other.code,
        ProblemSet.open(sets[2]).code,
    )
    assert records(other.path)[0]["structure"] != records(sets[2])[0]["structure"]


def own(loads):
    return Assignment.from_dict(
        {"seed": "s", "problems": [{"file": "x", "own": CANTILEVER | {"parameters": {"w": loads}}}]}
    )


def test_clashes_are_redrawn_until_the_variants_are_used_up(tmp_path):
    generate(own([10, 20, 30, 40, 50]), 5, tmp_path)
    assert sorted(line["structure"]["loads"][0]["udl"] for line in records(tmp_path)) == [10, 20, 30, 40, 50]


def test_too_few_variants_cost_a_bounded_number_of_draws(tmp_path, monkeypatch):
    draws, draw = [], dealing.draw_variant
    monkeypatch.setattr(dealing, "draw_variant", lambda *arguments: draws.append(1) or draw(*arguments))
    assert len(generate(own([10, 20]), 50, tmp_path).students) == 50
    assert len(draws) <= 2 * 50 + 7 * dealing.MOST_REDRAWS


SCRIPT = """
import multiprocessing, sys
from sidesway.app.cli import main
from sidesway.generator import parallel
if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv[1])
    parallel.SHORT_JOB = parallel.CHUNK_TIME = 0
    main(sys.argv[2:])
"""


def command(folder, start, out, *options):
    (folder / "run.py").write_text(SCRIPT)
    (folder / "a.toml").write_text('seed = 2030\n[[problems]]\nfamily = "beam"\nlevel = "easy"\n')
    return [sys.executable, folder / "run.py", start, "generate", folder / "a.toml", "--out", out, *options]


def test_spawned_processes_give_the_same_bytes(tmp_path):
    for jobs in "12":
        subprocess.run(command(tmp_path, "spawn", tmp_path / jobs, "--count", "4", "--jobs", jobs), check=True)
    assert len(contents(tmp_path / "1")) == 15 and contents(tmp_path / "1") == contents(tmp_path / "2")


def test_a_script_needs_no_guard(sets, tmp_path):
    (tmp_path / "run.py").write_text(
        "import multiprocessing\nmultiprocessing.set_start_method('spawn')\n"
        "from sidesway.generator import Assignment, generate, parallel\nparallel.SHORT_JOB = parallel.CHUNK_TIME = 0\n"
        f"generate(Assignment.from_dict({KEYS}), 4, 'set')"
    )
    subprocess.run([sys.executable, "run.py"], cwd=tmp_path, check=True)
    assert contents(tmp_path / "set") == contents(sets[4])


def test_a_killed_run_leaves_the_set_whole_and_no_worker_behind(assignment, sets, small, tmp_path):
    arguments = command(
        tmp_path, "spawn" if sys.platform != "linux" else "fork", small, "--count", "9000", "--jobs", "2"
    )
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as run:
        while run.poll() is None and not any(path.stat().st_size > 20_000 for path in small.glob(".*/*/*/variants*")):
            time.sleep(0.01)
        assert run.poll() is None
        run.kill()
        run.communicate(timeout=60)  # the pipe closes once the workers, which share it, have ended too
    assert contents(small).items() >= contents(sets[2]).items()
    generate(assignment, 4, small)
    assert contents(small) == contents(sets[4])


FULL = OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("function", "call", "error"),
    [("fsync", call, FULL) for call in range(3)] + [("replace", c, e) for c in range(7) for e in (FULL, Killed())],
)
def test_a_rerun_finishes_after_a_fault_at_any_step(assignment, sets, small, monkeypatch, function, call, error):
    with monkeypatch.context() as patch, pytest.raises(type(error)):
        patch.setattr(os, function, failing(getattr(os, function), call, error))
        generate(assignment, 4, small)
    assert len(list(ProblemSet.open(small).each_student())) in (2, 4)
    assert contents(small / "private") in (contents(sets[2] / "private"), contents(sets[4] / "private"))
    generate(assignment, 4, small)
    assert contents(small) == contents(sets[4])


def edit(name, change):
    def damage(folder):
        path = folder / "private" / name
        path.write_bytes(change(path.read_bytes()))

    return damage


def edit_answer(**changes):
    def damage(folder):
        lines = records(folder)
        lines[1]["answers"]["M_BA"] |= changes
        rewrite(folder, lines)

    return damage


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (edit("set.json", lambda _: json.dumps({"format": 2, "new": 1}).encode()), "format 2, from a newer Sidesway"),
        (edit("set.json", lambda content: content[:200]), "set.json: the set is damaged: it is not valid JSON"),
        (edit("set.json", lambda _: b"[" * 10**5), "not valid JSON"),
        (edit("set.json", lambda _: b"[]"), "not a JSON object"),
        (edit("set.json", lambda _: b"{}"), 'no "format"'),
        (edit("set.json", lambda content: content.replace(b'"stem": "S001"', b'"stem": "../x"')), "stem"),
        (edit("variants.jsonl", lambda content: content[:-40]), "variants.jsonl: the set is damaged: line 2"),
        (edit("variants.jsonl", lambda content: content.splitlines()[0]), "problem 1 of student S002 is missing"),
        (edit("variants.jsonl", lambda content: content * 2), "line 3: .* twice"),
        (edit("variants.jsonl", lambda content: content.replace(b"S002", b"S009")), "for a student 'S009'"),
        (edit_answer(value=None), "student S002: answers.M_BA.value"),
        (edit_answer(value=float("nan")), "line 2"),
        (edit_answer(value="twelve"), "student S002: answers.M_BA.value"),
        (lambda folder: (folder / "private/variants.jsonl").unlink(), "the file is missing"),
        (lambda folder: (folder / "private/set.json").unlink(), "set.json is missing"),
    ],
)
def test_a_damaged_set_is_refused_and_left_alone(assignment, small, damage, reason):
    damage(small)
    before = contents(small)
    for use in (lambda: list(ProblemSet.open(small).each_student()), lambda: generate(assignment, 4, small)):
        with pytest.raises(InputError, match=reason):
            use()
    assert contents(small) == before


def test_papers_without_their_record_are_never_mixed_with_new_ones(assignment, small):
    shutil.rmtree(small / "private")
    with pytest.raises(InputError, match="the record in private/ is gone"):
        generate(assignment, 2, small)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[problems]\nfamily = "beam"', "double brackets"),
        ('[[problems]]\nfamily = "beam"\nseed = "x"', r"problems\[1\]: 'seed' is for the whole assignment"),
        ('logo = "none.png"\n[[problems]]\nfamily = "beam"', "logo: .*none.png: there is no such file"),
        ('logo = "a.toml"\n[[problems]]\nfamily = "beam"', "logo: .*cannot be read as a picture"),
        ('[[problems]]\nfile = "none.toml"', r"problems\[1\]: .*none.toml: cannot be opened"),
        ('kind = "beam"\n[nodes]\nA = [0, 0]', "this is a structure, not an assignment"),
        ('title = "x"', "it sets no problem"),
    ],
)
def test_a_bad_assignment_is_refused_with_its_place(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=rf"a\.toml: .*{message}"):
        Assignment.read(tmp_path / "a.toml")


def test_numbers_and_dates_need_no_quotes(tmp_path):
    (tmp_path / "a.toml").write_text('seed = 42\ndue = 2030-03-05T17:00:00\n[[problems]]\nfamily = "beam"')
    assignment = Assignment.read(tmp_path / "a.toml")
    assert (assignment.seed, assignment.due) == ("42", "5 March 2030, 17:00")
