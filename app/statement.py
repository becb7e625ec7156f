"""What `generate` says when it ends."""

from ..generator.generating import Generated
from ..generator.set_format import EXAM, MARKERS_KEY
from ..generator.sets import ProblemSet
from ..solvers.errors import listed
from .console import say, warn


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def state(made: Generated) -> None:
    problem_set, enrolled = made.problem_set, made.enrolled
    checked, new = problem_set.manifest.checked, len(enrolled.newcomers)
    noun = "version" if problem_set.students[0].version else "student"
    problems = counted(len(problem_set.assignment.problems), "problem")
    say(f"{problem_set.path}: {counted(len(problem_set.active), noun)}, with {problems} each.")
    if new < len(problem_set.students):
        say(f"Added {counted(new, noun)}; nobody else's problems changed." if new else "Nobody's problems changed.")
    if enrolled.renamed:
        say(f"Took a new name from the roster for {listed(enrolled.renamed)}.")
    _list_folders(problem_set)
    say("Checked:")
    for check in checked.get("checks", ()):
        say(f"  {check}")
    if rejected := sum(checked.get("rejected", {}).values()):
        say(f"  Vetting turned down {counted(rejected, 'other draw')}.")
    for warning in checked.get("warnings", ()):
        warn(warning)
    if enrolled.absent:
        warn(f"no longer on the roster, but kept: {listed(enrolled.absent)}. `sidesway withdraw` takes a student out.")


def _list_folders(problem_set: ProblemSet) -> None:
    is_exam = (problem_set.path / EXAM).exists()
    uses = {
        EXAM: "to print on both sides",
        MARKERS_KEY: "for the markers",
        "handouts/": "answer sheets, to mark typed answers" if problem_set.students[0].version else "to hand out",
        "solutions/": "to hand out after the deadline",
        "private/": "the seed and the key: keep it safe, and show nobody",
    }
    for name, use in uses.items():
        if (problem_set.path / name).exists():
            say(f"  {name:{22 if is_exam else 12}}{use}")
