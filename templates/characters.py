"""The unseen characters that come with pasted text. None of them may act on a page, a browser or a terminal."""

import re

_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")  # a word processor's soft break is \v
_CONTROLS = "\x00-\x08\x0e-\x1f\x7f-\x9f"
_OVERRIDES = "\u202a-\u202e\u2066-\u2069"  # of direction: left open, one turns our own words backwards
_NOT_IN_XML = "\ud800-\udfff\ufffe\uffff"
_UNSEEN = re.compile(f"[{_CONTROLS}{_OVERRIDES}{_NOT_IN_XML}]")


def printable(text: str) -> str:
    """With no control character left but the tab, and one kind of line break."""
    return _UNSEEN.sub("", _LINE_BREAK.sub("\n", text))
