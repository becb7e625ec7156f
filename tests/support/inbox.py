"""A small class, and its sheets filled in."""

from sidesway.generator.assignment import Assignment
from sidesway.generator.generating import generate
from sidesway.generator.record import Student

from .sets import rows

IDA, ZOE, TOM = "007", "21/CE/045", "ab12"
STUDENTS = [
    Student(IDA, "Ida Brook", "ida@example.org"),
    Student(ZOE, "Zoë de Müller", "zoe@example.org"),
    Student(TOM, "Tom Reed", "t_reed@example.org"),
]
ASSIGNMENT = {
    "title": "Beams 1",
    "seed": "reading",
    "problems": [{"family": "beam", "level": "easy"}, {"family": "truss", "level": "easy"}],
}


def make_class(folder, roster=STUDENTS):
    return generate(Assignment.from_dict(ASSIGNMENT), roster, folder)


def key(problem_set, student_id):
    lines = rows(problem_set.path / "private/key.csv")
    return {
        (int(line["problem"]), line["quantity"]): float(line["value"])
        for line in lines
        if line["student_id"] == student_id
    }


def filled(problem_set, student_id, /, **columns):
    """The student's own sheet as rows, with the right values, and any other `columns` overwritten."""
    right = key(problem_set, student_id)
    sheet = rows(problem_set.path / problem_set.files(student_id).answers)
    lines = [line | {"value": right[int(line["problem"]), line["quantity"]]} | columns for line in sheet]
    return [list(lines[0]), *(list(line.values()) for line in lines)]
