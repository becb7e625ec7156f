import csv
from xml.etree import ElementTree

import pytest

from support.command import sidesway
from support.inbox import IDA, TOM, ZOE, filled, make_class
from support.platforms import MOODLE_HEADER, blackboard_gradebook, canvas_gradebook, moodle_worksheet
from support.sets import rows
from support.tables import text, unzipped, xlsx, zipped

GRADES = [
    ["student_id", "name", "score", "max_score", "percent", "status"],
    [IDA, "Ida Brook", 17.5, 20, 87.5, "graded"],
    [ZOE, "Zoë de Müller", 0, 20, 0, "graded"],
    [TOM, "Tom Reed", 0, 20, 0, "missing"],
]


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return make_class(tmp_path_factory.mktemp("set"))


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture
def export(course, tmp_path):
    def run(download, *options, grades=None):
        (tmp_path / "grades.csv").write_bytes(grades or text(GRADES))
        (tmp_path / "download").write_bytes(download)
        out = tmp_path / "upload.csv"
        outcome = sidesway("export", "grades", course.path, tmp_path, tmp_path / "download", "--out", out, *options)
        return outcome, table(out) if out.exists() else None

    return run


def test_moodles_worksheet_changes_only_in_its_grades(export):
    outcome, upload = export(moodle_worksheet())
    rest = ["20.00", "Yes", "Monday, 2 March 2026, 2:05 PM", "-", "Seen, thanks"]
    assert upload == [
        MOODLE_HEADER,
        ["Participant 4711", "Ida Brook", "ida@example.org", "Submitted for grading", "17.50", *rest],
        ["Participant 4712", "Zoë de Müller", "zoe@example.org", "Submitted for grading", "0.00", *rest],
    ]
    assert "handed in nothing" in outcome.err and TOM in outcome.err


def test_scores_are_scaled_to_the_platforms_maximum(export):
    outcome, upload = export(moodle_worksheet("100,00"), "--zero-missing")
    assert [row[4] for row in upload[1:]] == ["87.50", "0.00", "0.00"]
    assert "scaled to the platform's 100" in outcome.err


def test_canvas_gets_one_column_and_keeps_its_excused(export):
    _, upload = export(canvas_gradebook(";", "40,00", toms="EX"), "--zero-missing")
    assert upload == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Beams 1 (9001)"],
        ["    Points Possible", "", "", "", "", "40,00"],
        ["Brook, Ida", "5501", "007", "ibrook", "A", "35.00"],
        ["de Müller, Zoë", "5502", "21/CE/045", "zmuller", "A", "0.00"],
    ]


def test_blackboard_keeps_its_column_id(export):
    resaved = xlsx([GRADES[0], [7, *GRADES[1][1:]], *GRADES[2:]])
    _, upload = export(blackboard_gradebook(), grades=resaved)
    assert [(row[2], *row[6:]) for row in upload] == [
        ("Username", "Beams 1 [Total Pts: 20 Score] |700123"),
        ("ibrook", "17.50"),
        ("z_muller", "0.00"),
    ]


def test_another_column_can_be_named(export):
    _, upload = export(canvas_gradebook(), "--column", "quiz")
    assert [row[-1] for row in upload] == ["Quiz (9000)", "5.00", "4.38", "0.00"]


def test_a_namesake_with_another_id_gets_no_grade(export):
    outcome, upload = export(canvas_gradebook().replace(b"5501,007,ibrook", b"5501,555,other"))
    assert [row[1] for row in upload[2:]] == ["5502"]
    assert f"not in the downloaded file: {IDA}" in outcome.err


@pytest.mark.parametrize(
    ("download", "options", "words"),
    [
        (canvas_gradebook().replace(b"Beams 1", b"Frames"), [], "Name one with --column: Quiz (9000) or Frames (9001)"),
        (canvas_gradebook(), ["--column", "Beems 1 (9001)"], "Did you mean 'Beams 1 (9001)'"),
        (canvas_gradebook(), ["--column", "ID"], "no column 'ID'"),
        (canvas_gradebook().replace(b"21/CE/045", b"007"), [], "two of its rows fit the student 007"),
        (b"student_id,name\n007,Ida\n", [], "is not Moodle's grading worksheet"),
    ],
    ids=range(5),
)
def test_a_doubt_stops_the_export(export, download, options, words):
    outcome, upload = export(download, *options)
    assert (outcome.status, upload) == (2, None)
    assert words in outcome.err


@pytest.mark.parametrize(
    ("download", "name", "column"),
    [
        (moodle_worksheet(), "Participant_4711_assignsubmission_file/a.csv", "Grade"),
        (canvas_gradebook(), "b_5501_880123_a.csv", "Beams 1 (9001)"),
        (
            blackboard_gradebook(),
            "Beams 1_ibrook_attempt_2026-03-02-14-05-09_a.csv",
            "Beams 1 [Total Pts: 20 Score] |700123",
        ),
    ],
    ids=["moodle", "canvas", "blackboard"],
)
def test_from_a_platforms_roster_to_its_upload(tmp_path, download, name, column):
    (roster := tmp_path / "download.csv").write_bytes(download)
    course = make_class(tmp_path / "set", roster)
    sheet = filled(course, course.students[0].student_id, student_id="", sheet="")
    (tmp_path / "all.zip").write_bytes(zipped({name: text(sheet)}))
    results, upload = tmp_path / "results", tmp_path / "upload.csv"
    assert sidesway("grade", course.path, tmp_path / "all.zip", "--out", results, "--no-pdf", "--jobs", 1).status == 0
    assert sidesway("export", "grades", course.path, results, roster, "--out", upload).status == 0
    assert "Brook" in str(rows(upload)[-1]) and rows(upload)[-1][column] == "20.00"
    assert sidesway("export", "grades", course.path, results, roster, "--out", roster).status == 2
    assert roster.read_bytes() == download


def test_moodles_zips(tmp_path):
    course, out = make_class(tmp_path / "set"), tmp_path / "out.zip"
    (worksheet := tmp_path / "worksheet.csv").write_bytes(moodle_worksheet())
    assert "--worksheet" in sidesway("export", "papers", course.path, "--out", out).err
    options = ["--out", out, "--worksheet", worksheet]
    assert "sidesway reprint" in sidesway("export", "papers", course.path, *options).err
    assert not out.exists()

    (course.path / "handouts/21_CE_045-questions.pdf").write_bytes(b"paper")
    assert f"no PDF: {IDA} and {TOM}" in sidesway("export", "papers", course.path, *options).err
    assert unzipped(out.read_bytes()) == {
        "Zoë de Müller_4712_assignsubmission_file_21_CE_045-questions.pdf": b"paper",
        "Zoë de Müller_4712_assignsubmission_file_21_CE_045-answers.csv": (
            course.path / "handouts/21_CE_045-answers.csv"
        ).read_bytes(),
    }

    (tmp_path / "feedback").mkdir()
    (tmp_path / "feedback/007-feedback.pdf").write_bytes(b"marked")
    assert sidesway("export", "feedback", course.path, tmp_path, *options).status == 0
    assert unzipped(out.read_bytes()) == {"Ida Brook_4711_assignsubmission_file_007-feedback.pdf": b"marked"}


def test_a_quiz_bank_from_a_set(course, tmp_path):
    assert sidesway("export", "quiz", course.path, "--out", tmp_path / "quiz.xml", "--variants", 2).status == 0
    assert len(ElementTree.parse(tmp_path / "quiz.xml").findall("question[@type='cloze']")) == 4


@pytest.mark.parametrize("comment", [b"Well set out. " * 100, b"- signs"], ids=["long", "like a formula"])
def test_a_comment_in_moodle_is_never_altered(export, comment):
    _, upload = export(moodle_worksheet().replace(b"Seen, thanks", comment, 1))
    assert upload[0] == MOODLE_HEADER[:-1]


def test_blackboards_total_is_no_assignment(export):
    renamed = blackboard_gradebook().decode("utf-16").replace("Beams 1", "Homework").encode("utf-16")
    assert export(renamed)[1][0][6:] == ["Homework [Total Pts: 20 Score] |700123"]
