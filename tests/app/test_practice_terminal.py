import pytest

from sidesway.app.practice.exercise import Exercise
from sidesway.app.practice.topics import Topics
from support.command import sidesway


@pytest.fixture
def session(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(replies, *options, ending=EOFError):
        waiting = iter(replies)

        def reply(prompt):
            print(prompt)
            if (text := next(waiting, None)) is None:
                raise ending
            return text

        monkeypatch.setattr("builtins.input", reply)
        outcome = sidesway("practice", *options)
        return outcome._replace(out=" ".join(outcome.out.split()))

    return run


@pytest.fixture(scope="module")
def exercise():
    return Exercise.drawn(Topics()["bs1mc"], "abcdef")


def test_a_problem_is_stated_checked_and_solved(session, exercise, tmp_path):
    right = [f"{answer.value:.4g}" for answer in exercise.variant.answers.values()]
    opposite = f"{-float(right[0]):.4g}"
    outcome = session(["hint", "hint", "1 or 2", opposite, *right, "y", "n"], "--link", exercise.link)
    assert outcome.status == 0
    for text in ("Member AB joins A to B", "The idea", "costs nothing", "A known mistake", "Solved.", "Checks"):
        assert text in outcome.out
    assert (tmp_path / f"practice-{exercise.link}.pdf").read_bytes().startswith(b"%PDF")


def test_guided_practice_asks_for_the_steps(session, exercise):
    assert "FEM_" in session(["skip"] * 3, "--link", f"http://localhost/p/{exercise.link}/guided", "--guided").out


@pytest.mark.parametrize("ending", [EOFError, KeyboardInterrupt])
def test_leaving_is_clean(session, ending):
    outcome = session(["12"], "--family", "truss", ending=ending)
    assert (outcome.status, outcome.err, outcome.out.endswith("Goodbye.")) == (0, "", True)


def test_a_method_that_does_not_suit(session):
    outcome = session([], "--family", "truss", "--method", "kani")
    assert (outcome.status, "Choose stiffness" in outcome.err) == (2, True)
