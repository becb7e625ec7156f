import pytest

from sidesway.generator.record import Student
from sidesway.generator.roster import read_roster
from sidesway.solvers.errors import InputError, InputWarning
from support.platforms import blackboard_gradebook, canvas_gradebook, moodle_worksheet
from support.tables import FORMS, text, xlsx


@pytest.fixture
def roster(tmp_path):
    def read(content):
        (tmp_path / "roster.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(tmp_path / "roster.csv")

    return read


@pytest.mark.parametrize("form", FORMS)
def test_a_plain_roster_in_every_form(roster, form):
    rows = [["Student ID", "Name", "E-mail"], [" 007", "Brook, Ida ", "i@example.org"], ["21/CE/045", "李雷", ""]]
    assert roster(FORMS[form](rows)) == [Student("007", "Brook, Ida", "i@example.org"), Student("21/CE/045", "李雷")]


def test_ids_that_a_workbook_holds_as_numbers(roster):
    assert roster(xlsx([["student_id", "name"], [202600012345.0, "Ida"]])) == [Student("202600012345", "Ida")]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Zoë Müller", "François Núñez", "Søren Åkesson"]),
        ("cp1251", ["Иван Петров", "Мария Соколова", "Алексей Смирнов"]),
        ("cp1253", ["Γιώργος Παπαδόπουλος", "Μαρία Νικολάου", "Ελένη Δημητρίου"]),
        ("cp1250", ["Łukasz Wałęsa", "Małgorzata Dąbrowska", "Michał Żółć"]),
        ("cp1252", ["Guðrún Þórsdóttir", "JOSÉ MUÑOZ", "Ida O’Neil", "Conceição Araújo", "Jürgen Weiß"]),
        ("cp1250", ["Jiří Dvořák", "Kateřina Černá", "Ivan Petrović"]),
        ("cp1254", ["Ayşe Yılmaz", "Mehmet Şahin", "İbrahim Doğan"]),
        ("cp1257", ["Jānis Bērziņš", "Rūta Kazlauskienė", "Līga Kalniņa"]),
        ("cp1255", ["דוד כהן", "שרה לוי"]),
        ("cp1256", ["محمد أحمد", "فاطمة علي"]),
        ("cp874", ["สมชาย ใจดี", "นภา วงศ์ทอง"]),
        ("gbk", ["李雷", "韩梅梅", "张秀英"]),
        ("cp950", ["陳怡君", "林志豪"]),
        ("cp949", ["김민준", "박지훈"]),
        ("cp932", ["佐藤 太郎", "やまだ さくら"]),
        ("mac-roman", ["Zoë Müller", "François Núñez", "Hélène Lefèvre"]),
        ("cp850", ["Zoë Müller", "François Núñez", "Hélène Lefèvre"]),
    ],
)
def test_a_code_page_is_guessed_aloud(roster, page, names):
    with pytest.warns(InputWarning, match=f"read as {page}"):
        students = roster(text([["student_id", "name"], *enumerate(names)], ";", page))
    assert [student.name for student in students] == names


def test_moodle_participants(roster):
    rows = (
        "First name,Last name,ID number,Email address,Groups\nIda,Brook,007,i@example.org,A\nTom,Reed,,t@example.org,"
    )
    assert roster(rows) == [
        Student("007", "Ida Brook", "i@example.org"),
        Student("t@example.org", "Tom Reed", "t@example.org"),
    ]


def test_moodle_worksheet(roster):
    assert roster(moodle_worksheet())[0] == Student("ida@example.org", "Ida Brook", "ida@example.org", ("moodle:4711",))
    assert roster("Identifier,Status,Grade\nParticipant 12,,\n") == [Student("12", aliases=("moodle:12",))]
    german = "ID,Vollständiger Name,ID-Nummer,Status,Bewertung\nTeilnehmer/in4711,Ida Brook,007,,\n"
    assert roster(german) == [Student("007", "Ida Brook", aliases=("moodle:4711",))]


@pytest.mark.parametrize("delimiter", ",;")
def test_canvas(roster, delimiter):
    assert roster(canvas_gradebook(delimiter)) == [
        Student("007", "Ida Brook", aliases=("ibrook", "canvas:5501")),
        Student("21/CE/045", "Zoë de Müller", aliases=("zmuller", "canvas:5502")),
        Student("ab12", "Tom Reed", aliases=("canvas:5503",)),
    ]


def test_blackboard(roster):
    assert roster(blackboard_gradebook()) == [
        Student("007", "Ida Brook", aliases=("ibrook",)),
        Student("21/CE/045", "Zoë de Müller", aliases=("z_muller",)),
        Student("ab12", "Tom Reed"),
    ]


def test_a_title_that_mentions_an_id_is_not_the_header(roster):
    assert roster("ID,CE301\n\nstudent_id,name\n1,Ida\nstudent_id,name\n2,Tom\n") == [
        Student("1", "Ida"),
        Student("2", "Tom"),
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("student_id,name\n1,Ida\n\n1,Tom\n", "row 4: the id '1' is a duplicate of row 2"),
        ("student_id,name,email\n,Ida,i@example.org\n", "row 2: Ida has no student_id"),
        ("student_id,name\n2.026E+11,Ida\n", "row 2: a spreadsheet has rounded"),
        ("student_id,name\n1,Brook, Ida\n", "row 2 has more cells"),
        ("student_id,name,email\n1,Brook, Ida,\n", "row 2: 'Ida' is no email"),
        (f"student_id,name\n{'1' * 101},Ida\n", "row 2: an id may have 100"),
        ("student_id,name\n", "lists no students"),
        ("007,Ida\n", "has no header row"),
    ],
)
def test_a_faulty_roster_is_refused_with_the_place(roster, content, words):
    with pytest.raises(InputError, match=f"roster.csv: {words}"):
        roster(content)


def test_a_line_added_in_an_old_editor_spoils_no_other(roster):
    with pytest.warns(InputWarning):
        students = roster("student_id,name\n1,Zoë Müller\n".encode() + "2,José".encode("cp1252"))
    assert [student.name for student in students] == ["Zoë Müller", "José"]


def test_a_list_pasted_from_elsewhere(roster):
    assert roster("```csv\nstudent_id,name\n1,Zoe\u0308\n```\n") == [Student("1", "Zo\xeb")]


def test_a_colleges_own_list(roster):
    assert roster("S.No,Reg. No.,Name of the Student\n1,21CE1,Ida\n") == [Student("21CE1", "Ida")]


def test_blackboards_preview_user_is_no_student(roster):
    assert roster("Last Name,First Name,Username\nBrook,Ida,ib\nT,T,t_previewuser\n") == [Student("ib", "Ida Brook")]
