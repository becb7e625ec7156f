"""Downloads built to the platforms' layouts, for the class in `inbox`. None of them came from a live platform."""

from .tables import text

MOODLE_HEADER = [
    *("Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade", "Grade can be changed"),
    *("Last modified (submission)", "Last modified (grade)", "Feedback comments"),
]


def moodle_worksheet(maximum="20.00"):
    people = [
        ("Participant 4711", "Ida Brook", "ida@example.org"),
        ("Participant 4712", "Zoë de Müller", "zoe@example.org"),
        ("Participant 4713", "Tom Reed", "t_reed@example.org"),
    ]
    rest = ["Submitted for grading", "", maximum, "Yes", "Monday, 2 March 2026, 2:05 PM", "-", "Seen, thanks"]
    return text([MOODLE_HEADER, *([*person, *rest] for person in people)], encoding="utf-8-sig")


def canvas_gradebook(delimiter=",", points="20.00", toms=""):
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz (9000)", "Beams 1 (9001)", "Final Score"],
        ["", "", "", "", "", "Manual Posting", "", ""],
        ["    Points Possible", "", "", "", "", "5.00", points, "(read only)"],
        ["Brook, Ida", "5501", "007", "ibrook", "A", "4.00", "", "80.00"],
        ["de Müller, Zoë", "5502", "21/CE/045", "zmuller", "A", "3.00", "", "60.00"],
        ["Reed, Tom", "5503", "", "ab12", "B", "", toms, ""],
        ["Student, Test", "5599", "", "5f1c09ab", "A", "", "", ""],
    ]
    return text(rows, delimiter)


def blackboard_gradebook():
    header = ["Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability"]
    rows = [
        [*header, "Total [Total Pts: up to 25 Score] |700100", "Beams 1 [Total Pts: 20 Score] |700123"],
        ["Brook", "Ida", "ibrook", "007", "2026-03-02 14:05:09", "Yes", "4.00", "Needs Grading"],
        ["de Müller", "Zoë", "z_muller", "21/CE/045", "", "Yes", "3.00", "Needs Grading"],
        ["Reed", "Tom", "ab12", "", "", "Yes", "", ""],
    ]
    return text(rows, "\t", "utf-16")


def blackboard_receipt(name, username, *stored):
    files = "".join(f"\tOriginal filename: answers.csv\n\tFilename: {each}\n\n" for each in stored)
    return f"Name: {name} ({username})\nAssignment: Beams 1\n\nComments:\nNone.\n\nFiles:\n{files}"
