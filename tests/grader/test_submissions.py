import os
import random
from datetime import datetime

import pytest

from sidesway.generator.record import Student
from sidesway.generator.tables import limits
from sidesway.grader.reading.submissions import read_submissions
from sidesway.solvers.errors import InputError
from support.inbox import IDA, STUDENTS, TOM, ZOE, filled, key, make_class
from support.platforms import blackboard_receipt, moodle_worksheet
from support.tables import FORMS, text, xlsx, zipped


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    twins = [Student("042", "Sam Lee"), Student("0042", "Sam Lee", aliases=("moodle:9", "canvas:77", "s_lee"))]
    return make_class(tmp_path_factory.mktemp("set"), [*STUDENTS, *twins])


class Read:
    def __init__(self, course, folder, files):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        inbox = read_submissions(course, [folder])
        found = {
            each.student_id: inbox.submission(each.student_id, course.variants(each.student_id))
            for each in course.students
        }
        self.submissions = {student_id: each for student_id, each in found.items() if each}
        self.values = {
            student_id: {place: entry.value for place, entry in each.entries.items()}
            for student_id, each in self.submissions.items()
        }
        self.right = {each for each, values in self.values.items() if values == pytest.approx(key(course, each))}
        self.attention = [*inbox.attention, *(row for each in self.submissions.values() for row in each.attention)]
        self.issues = sorted((row.student_id, row.issue) for row in self.attention)


@pytest.fixture
def read(course, tmp_path):
    return lambda files: Read(course, tmp_path, files)


@pytest.fixture
def sheet(course):
    return lambda student_id, /, **columns: text(filled(course, student_id, **columns))


@pytest.mark.parametrize("form", [*FORMS, "cp1252", "cp437", "mac-roman", "ascii"])
def test_a_sheet_in_every_form(course, read, form):
    rows = filled(course, ZOE)
    result = read({"sheet": FORMS[form](rows) if form in FORMS else text(rows, encoding=form)})
    assert (result.right, result.issues) == ({ZOE}, [])


def test_a_class_in_one_long_table(course, read):
    rows = [[each, *place, value] for each in (IDA, ZOE, TOM) for place, value in key(course, each).items()]
    random.Random(1).shuffle(rows)
    result = read({"class.csv": text([["Student ID", "Question", "Quantity", "Answer"], *rows])})
    assert (result.right, result.issues) == ({IDA, ZOE, TOM}, [])


@pytest.mark.parametrize(
    "heading",
    [
        "{0} {1}",
        "Q{0}: {1}",
        "Problem {0} - {1} (see the figure)",
        "{1} (problem {0})",
        "{0}.{1}",
        "P{0}_{1}",
        "Task {0} [{1}]",
        "Q{0}: Find the value ({1})",
    ],
)
def test_a_class_from_a_web_form(course, read, heading):
    keys = {each: key(course, each) for each in (IDA, TOM)}
    places = list(dict.fromkeys(place for each in keys.values() for place in each))
    rows = [
        ["Timestamp", "Email Address", "Any comments?", *(heading.format(*place) for place in places)],
        ["2026/03/02 2:05:09 PM GMT", "IDA@example.org", "No", *(keys[IDA].get(place, "") for place in places)],
        ["2026/03/02 9:00:00 AM GMT", "ida@example.org", "", *("1" for _ in places)],
        ["2026/03/03 12:10:00 AM GMT", "t_reed@example.org", "", *(keys[TOM].get(place, "") for place in places)],
    ]
    result = read({"responses.csv": text(rows)})
    assert (result.right, result.issues) == ({IDA, TOM}, [(IDA, "latest-attempt")])
    assert result.submissions[TOM].submitted == datetime(2026, 3, 3, 0, 10)


@pytest.mark.parametrize(("third", "issue"), [("4/4/2026", "attempt-order-unknown"), ("13/4/2026", "latest-attempt")])
def test_the_other_rows_settle_a_forms_dates(course, read, third, issue):
    header = ["Timestamp", "student_id", "1 " + next(iter(key(course, IDA)))[1]]
    result = read({"f.csv": text([header, ["2/3/2026", IDA, 1], ["3/2/2026", IDA, 2], [third, "nobody", 3]])})
    assert result.issues == [(IDA, issue), ("nobody", "unknown-student")]


@pytest.mark.parametrize(
    ("student_id", "columns", "issue"),
    [
        (IDA, {"student_id": "7", "sheet": ""}, "id-adjusted"),
        (IDA, {"student_id": "7.0", "sheet": ""}, "id-adjusted"),
        (TOM, {"student_id": "AB12", "sheet": ""}, "id-adjusted"),
        (ZOE, {"student_id": "21-ce-045", "sheet": ""}, "id-adjusted"),
        (IDA, {"student_id": "2.1E+11"}, "id-adjusted"),
        ("042", {"student_id": "42"}, "id-adjusted"),
        ("042", {"student_id": "0042"}, "id-adjusted"),
        ("042", {"sheet": ""}, None),
        (IDA, {"student_id": ""}, None),
    ],
)
def test_an_altered_id_is_graded_if_one_student_fits(read, sheet, student_id, columns, issue):
    result = read({"a.csv": sheet(student_id, **columns)})
    assert (result.right, result.issues) == ({student_id}, [(student_id, issue)] if issue else [])


@pytest.mark.parametrize(
    ("columns", "issue"),
    [
        ({"student_id": "42", "sheet": ""}, "ambiguous-student"),
        ({"student_id": "999", "sheet": ""}, "unknown-student"),
        ({"student_id": "", "sheet": ""}, "unknown-student"),
        ({"student_id": TOM}, "conflicting-ids"),
        ({"sheet": "BBBBBB-CCCCCC"}, "other-set"),
    ],
)
def test_a_doubtful_sheet_is_set_aside(read, sheet, columns, issue):
    result = read({"a.csv": sheet("042", **columns), "tom.csv": sheet(TOM)})
    assert (set(result.values), result.right) == ({TOM}, {TOM})
    assert [row.issue for row in result.attention] == [issue]


def test_an_id_above_the_header_or_in_the_files_name(course, read):
    def bare(student_id):
        return [
            ["problem", "quantity", "value"],
            *([*place, value] for place, value in key(course, student_id).items()),
        ]

    result = read({"a.csv": text([["Student ID:", TOM], *bare(TOM)]), "21_CE_045-answers (1).csv": text(bare(ZOE))})
    assert (result.right, result.issues) == ({TOM, ZOE}, [(ZOE, "id-adjusted")])


@pytest.mark.parametrize(
    ("name", "student_id"),
    [
        ("Zoë de Müller_4712_assignsubmission_file/work/answers.csv", ZOE),
        ("Ida Brook_4711_assignsubmission_file_/brookida_1_2_x.csv", IDA),
        ("Ida Brook_4711_assignsubmission_file_answers.csv", IDA),
        ("Participant_9_assignsubmission_file/answers.csv", "0042"),
        ("demüllerzoë_5502_880123_answers-1.csv", ZOE),
        ("leesam_77_880124_answers.csv", "0042"),
        ("Beams_1_s_lee_attempt_2026-03-02-14-05-09_answers.csv", "0042"),
        ("Beams 1_t_reed_attempt_2026-03-02-14-05-09_answers.csv", TOM),
    ],
)
def test_the_platforms_name_is_enough(read, sheet, name, student_id):
    download = zipped({name: sheet(student_id, student_id="", sheet="")})
    result = read({"gradebook_CE_3_Beams_2026-03-09-10-00-00.zip": download})
    assert (result.right, result.issues) == ({student_id}, [])


def test_nobody_can_overwrite_a_classmates_mark(read, sheet):
    files = {
        "Ida Brook_1_assignsubmission_file/a.csv": sheet(IDA),
        "Tom Reed_2_assignsubmission_file/Ida Brook_1_assignsubmission_file/a.csv": sheet(IDA, value=0),
        "Zed Stranger_3_assignsubmission_file/z.csv": sheet(IDA, value=1),
    }
    result = read({"all.zip": zipped(files)})
    assert (set(result.values), result.right) == ({IDA}, {IDA})
    assert result.issues == [(IDA, "conflicting-ids"), (IDA, "unknown-uploader"), (TOM, "conflicting-ids")]


def test_canvas_says_who_is_late(read, sheet):
    files = {"brookida_LATE_5501_8_a.csv": sheet(IDA), "reedtom_5503_9_a_LATE_.csv": sheet(TOM)}
    result = read({"submissions.zip": zipped(files | {"LATE_anon_Xy3k_10_a.csv": sheet(ZOE)})})
    assert {each: found.late for each, found in result.submissions.items()} == {IDA: True, TOM: False, ZOE: True}
    assert result.issues == []


def test_the_latest_attempt_counts_alone(course, read, sheet):
    first, second = (f"Beams 1_ibrook_attempt_2026-03-0{day}-14-05-09" for day in (2, 3))
    files = {
        f"{first}_z.csv": sheet(IDA),
        f"{first}.txt": blackboard_receipt("Ida Brook", "ibrook", f"{first}_z.csv"),
        "altered.csv": text(filled(course, IDA, value=5, student_id="", sheet="")[:2]),
        f"{second}.txt": blackboard_receipt("Ida Brook", "ibrook", "altered.csv"),
        "Beams 1_ab12_attempt_2026-03-02-10-00-00.txt": blackboard_receipt("Tom Reed", "ab12"),
    }
    result = read({"all.zip": zipped(files)})
    assert list(result.values[IDA].values()) == [5]
    assert result.submissions[IDA].submitted == datetime(2026, 3, 3, 14, 5, 9)
    assert result.issues == [(IDA, "latest-attempt"), (TOM, "no-sheet")]


def test_an_unknown_order_is_said(read, sheet):
    result = read({"a.csv": sheet(IDA, value=1), "a (2).csv": sheet(IDA), "z.csv": sheet(IDA, value="")})
    assert (result.right, result.issues) == ({IDA}, [(IDA, "attempt-order-unknown")])


def test_copies_are_marked_once(read, sheet):
    result = read({"a.csv": sheet(IDA), "b.csv": sheet(IDA)})
    assert (result.right, result.issues) == ({IDA}, [(IDA, "duplicate-file")])


def test_one_upload_may_have_a_file_for_each_problem(course, read):
    header, *rows = filled(course, IDA)
    parts = {f"brookida_1_{n}_a.csv": text([header, *(row for row in rows if row[2] == n)]) for n in "12"}
    result = read(parts | {"brookida_1_3_working.pdf": b"%PDF-1.4"})
    assert (result.right, result.issues) == ({IDA}, [(IDA, "files-joined"), (IDA, "other-file")])


def test_rows_and_cells_that_cannot_be_marked_are_reported(course, read, sheet):
    rows = filled(course, IDA)
    rows[1][-1], rows[2][3] = "9" * 200_000, "M_XY"
    extra = [*filled(course, ZOE), ["", "", 1, "my_check", "", "", 3]]
    result = read({"a.csv": text(rows), "b.csv": sheet(TOM, value=""), "c.csv": text(extra)})
    assert result.issues == [
        (IDA, "unknown-quantity"),
        (IDA, "unreadable-answer"),
        (ZOE, "not-asked"),
        (TOM, "blank-sheet"),
    ]
    assert list(result.values[IDA].values()) == [None, *list(key(course, IDA).values())[2:]]


def test_each_bad_file_is_one_line_and_the_rest_are_read(course, read, sheet, tmp_path):
    layer = zipped({"zeros": bytes(2**20)})
    for _ in range(6):
        layer = zipped({f"{index}.zip": layer for index in range(8)})
    bad = {
        "empty.csv": b"",
        "noise.csv": random.Random(0).randbytes(50_000),
        "cut.zip": zipped({"a.csv": sheet(ZOE)})[:200],
        "nothing.zip": zipped({}),
        "layers.zip": layer,
        "many.zip": zipped({f"{index}.csv": bytes(2**22) for index in range(9)}),
        "essay.txt": b"I did not finish.",
    }
    junk = dict.fromkeys(["__MACOSX/x/._a.csv", ".DS_Store", "~$a.xlsx", "x/Thumbs.db"], b"\0\1")
    nested = zipped({"../../escape.zip": zipped({"a.xlsx": xlsx(filled(course, TOM)), **junk})})
    result = read({**bad, **junk, "deep/good.csv": sheet(IDA), "nested.zip": nested})
    assert result.right == {IDA, TOM}
    assert sorted(row.file.removeprefix(f"{tmp_path.as_posix()}/").split("/")[0] for row in result.attention) == sorted(
        bad
    )
    assert not list(tmp_path.parent.parent.glob("escape.zip"))


def test_one_students_huge_file_does_not_cost_the_class(read, sheet):
    huge = {"reedtom_3_4_a.csv": bytes(limits.LARGEST_FILE + 1), "brookida_1_2_a.csv": sheet(IDA)}
    result = read({"all.zip": zipped(huge)})
    assert (result.right, result.issues) == ({IDA}, [(TOM, "too-large")])


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs pipes and links")
def test_pipes_and_loops_in_a_folder_are_passed_over(read, sheet, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to(tmp_path)
    result = read({"a.csv": sheet(IDA)})
    assert (result.right, result.issues) == ({IDA}, [])


def test_skipped_files_are_read_only_if_named(course):
    key_file = course.path / "private/key.csv"
    assert (
        read_submissions(course, [key_file.parent], skip=key_file.parent.iterdir()).submission(
            IDA, course.variants(IDA)
        )
        is None
    )
    assert read_submissions(course, [key_file], skip=[key_file]).submission(IDA, course.variants(IDA)).entries


def test_a_misspelt_path_is_an_error(course, tmp_path):
    with pytest.raises(InputError, match="no such file or folder"):
        read_submissions(course, [tmp_path / "absent"])


def test_a_quiz_forms_own_columns_are_no_answers(course, read):
    right = key(course, IDA)
    header, row = ["Timestamp", "1. What is your student ID?", "2. Your name"], ["3/2/2026 9:00", IDA, "Ida"]
    for (problem, quantity), value in right.items():
        heading = f"Q{problem} {quantity}"
        header += [heading, f"{heading} [Score]", f"Points - {heading}"]
        row += [value, "0.00 / 1", "0"]
    result = read({"responses.csv": text([header, row])})
    assert (result.right, result.issues) == ({IDA}, [])


def test_a_spilt_comma_never_shifts_a_forms_answers_unseen(course, read):
    first, second = (f"{problem} {quantity}" for problem, quantity in list(key(course, IDA))[:2])
    result = read({"responses.csv": f"student_id,{first},{second}\n{IDA},-85,94,\n".encode()})
    assert list(result.values[IDA].values()) == [None, None]


def test_a_total_below_the_answers_is_no_other_student(course, read):
    result = read({"a.csv": text([*filled(course, IDA), ["Total", "", "", "", "", "", 99]])})
    assert (result.right, result.issues) == ({IDA}, [(IDA, "not-asked")])


def test_moodles_worksheet_says_when_unless_a_student_sent_it(read, sheet):
    worksheet = moodle_worksheet().replace(b"for grading", b"for grading - 2 hours 5 mins late", 1)
    forged = moodle_worksheet().replace(b"2 March", b"1 March")
    files = {
        "Ida Brook_4711_assignsubmission_file/a.csv": sheet(IDA),
        "Tom Reed_4713_assignsubmission_file/a.csv": sheet(TOM),
        "Tom Reed_4713_assignsubmission_file/times.csv": forged,
    }
    result = read({"a worksheet.csv": worksheet, "all.zip": zipped(files)})
    times = {each: (found.submitted, found.late) for each, found in result.submissions.items()}
    assert times == {IDA: (datetime(2026, 3, 2, 14, 5), True), TOM: (datetime(2026, 3, 2, 14, 5), False)}
    assert result.issues == [(TOM, "unreadable-file")]


def test_one_swollen_file_is_refused_unopened(read):
    assert read({"a.zip": zipped({"a.csv": b"\n" * (limits.MOST_SWELLING + 1)})}).issues == [("", "too-large")]


@pytest.mark.parametrize("form", [text, xlsx])
def test_a_sheet_that_has_lost_its_header(course, read, form):
    result = read({"a": form(filled(course, IDA)[1:])})
    assert (result.right, result.issues) == ({IDA}, [])


def test_working_and_an_untouched_sheet_put_no_mark_in_doubt(read, sheet):
    files = {"answers.csv": sheet(IDA, value=""), "answers (1).csv": sheet(IDA), "solve.py": b"print(1)"}
    result = read({f"Ida Brook_1_assignsubmission_file/{name}": content for name, content in files.items()})
    assert (result.right, result.issues) == ({IDA}, [(IDA, "other-file")])


def test_a_sheet_with_endless_answers_is_one_line(read, sheet):
    endless = b"student_id,problem,quantity,value\n" + b"ab12,1,M_AB,5 kNm\n" * (limits.MOST_ANSWERS + 1)
    result = read({"ab12.csv": endless, "b.csv": sheet(IDA)})
    assert (result.right, result.issues) == ({IDA}, [(TOM, "too-large")])


@pytest.mark.parametrize("name", ["ab12_answers.csv", "answers - Tom Reed.csv", "ab12/work.csv"])
def test_a_files_name_speaks_where_nothing_else_does(read, sheet, name):
    result = read({name: sheet(TOM, student_id="", sheet="")})
    assert (result.right, result.issues) == ({TOM}, [(TOM, "id-adjusted")])


def test_an_answer_typed_after_the_wrong_delimiter_is_no_blank(course, read):
    lines = [f"{IDA},{problem},{quantity},{value}" for (problem, quantity), value in key(course, IDA).items()]
    lines[0] = ";".join(lines[0].rsplit(",", 1))
    result = read({"a.csv": "\n".join(["student_id,problem,quantity,value", *lines]).encode()})
    assert result.issues == [(IDA, "unknown-quantity")]


def test_a_later_sheet_from_another_account_is_no_later_attempt(read, sheet):
    files = {
        "Beams 1_u1_attempt_2026-03-02-14-05-09_a.csv": sheet(IDA),
        "Beams 1_u2_attempt_2026-03-03-14-05-09_a.csv": sheet(IDA, value=1),
    }
    result = read(files)
    assert result.right == {IDA}
    assert (IDA, "conflicting-ids") in result.issues


def test_a_sheet_with_an_endless_cell_is_not_lost_for_lying_beside_a_bomb(course, read):
    rows = filled(course, IDA)
    rows[1][-1] = "9" * 300_000
    result = read({"all.zip": zipped({"a.csv": text(rows), "ab12.csv": b"0" * (limits.MOST_SWELLING + 1)})})
    assert result.issues == [(IDA, "unreadable-answer"), (TOM, "too-large")]
    assert sum(value is not None for value in result.values[IDA].values()) == len(rows) - 2
