"""Which setter each problem of an assignment has."""

from functools import lru_cache

from .assignment import Assignment
from .family_setter import FamilySetter
from .own_setter import OwnSetter
from .posing import Setter
from .short_setter import ShortSetter


def setter_for(assignment: Assignment, number: int) -> Setter:
    """The setter of a problem, counted from 1. It is made once, and knows nothing of the seed."""
    alone = assignment.model_copy(update={"problems": (assignment.problems[number - 1],)})
    return _setter(alone.model_dump_json(include={"units", "convention", "tolerance", "problems"}, exclude_none=True))


@lru_cache(maxsize=256)
def _setter(keys: str) -> Setter:
    assignment = Assignment.model_validate_json(keys)
    (problem,) = assignment.problems
    if problem.file:
        return OwnSetter(problem, assignment)
    return ShortSetter(problem, assignment) if problem.family == "short" else FamilySetter(problem, assignment)
