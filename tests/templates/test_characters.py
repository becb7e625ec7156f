from sidesway.templates.characters import printable


def test_what_would_act_on_a_page_is_dropped():
    assert printable("a\x00\x07\x1b[31m\x9b\u202e\u2066\ud800\uffffb") == "a[31mb"


def test_what_people_write_is_kept():
    words = "<b>{x}</b> & $y$\t=cmd می\u200cخواهم \u200f王 🙂"
    assert printable(words) == words


def test_line_breaks_become_one_kind():
    assert printable("a\r\nb\rc\vd\x85e\u2028f") == "a\nb\nc\nd\ne\nf"
