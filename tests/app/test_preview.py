import pypdfium2

from support.command import sidesway


def previewed(tmp_path, problem, *options):
    (tmp_path / "week.toml").write_text(f"[[problems]]\n{problem}")
    return sidesway("preview", tmp_path / "week.toml", "--count", "14", *options)


def test_it_draws_a_dozen_and_reports_on_them(tmp_path):
    status, out, err = previewed(tmp_path, 'family = "beam"')
    assert (status, err) == (0, "")
    for words in ("Problem 1: beam, medium, stiffness, 2 unknowns", "14 of the 14 drawn", "kN·m", "Draws rejected"):
        assert words in out
    text = "".join(
        page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(tmp_path / "week-preview.pdf")
    )
    assert "Sample 12" in text and "Sample 13" not in text


def test_it_says_why_draws_were_rejected_and_what_to_widen(tmp_path):
    problem = 'family = "beam"\nlevel = "easy"\nloads = "udl"\nrigidities = 1\nsettlement = false\n'
    status, out, err = previewed(tmp_path, problem + "ranges = { span = 6, udl = [10, 12, 2] }")
    assert status == 0 and "an answer was too close to zero" in out
    assert "too few variants" in err and "ranges.udl" in err


def test_options_that_cannot_be_met_name_the_file(tmp_path):
    status, _, err = previewed(tmp_path, 'family = "beam"\nmethod = "kani"\nhinges = true')
    assert status == 2 and "week.toml: problems[1]" in err


def test_it_does_not_write_over_the_assignment(tmp_path):
    status, _, _ = previewed(tmp_path, 'family = "beam"', "--out", tmp_path / "week.toml")
    assert status == 2 and (tmp_path / "week.toml").read_text().startswith("[[problems]]")
