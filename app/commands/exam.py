"""`sidesway exam`."""

from ..console import say
from .options import SetFolder


def exam(folder: SetFolder) -> None:
    """Print a set as a paper exam: one PDF with answer boxes for the whole class, and a marker's key.

    For a few lettered versions in place of a paper each, use `generate --versions`.
    """
    from ...generator.sets import ProblemSet
    from ..printing import print_exam

    papers, key = print_exam(ProblemSet.open(folder))
    say(f"{papers}: print it on both sides; each paper starts on a fresh sheet.")
    say(f"{key}: for the markers only.")
