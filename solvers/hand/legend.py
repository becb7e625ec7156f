"""What the letters in some lines of working mean. Only those that are on the page are explained."""

from collections.abc import Iterable, Iterator, Mapping

from ..notation import Brackets, Maths, Power, Quotient, Row, Symbol, prose, symbol
from ..working import Block, Equation, Paragraph


def _letters(item: Maths | None) -> Iterator[str]:
    match item:
        case Symbol(base):
            yield base
        case Row(items):
            for part in items:
                yield from _letters(part)
        case Quotient(first, second) | Power(first, second):
            yield from _letters(first)
            yield from _letters(second)
        case Brackets(inside):
            yield from _letters(inside)


def explained(meanings: Mapping[str, str], lines: Iterable[Block], opening: str = "") -> list[Block]:
    """The lines, after a sentence such as `Here W is a load.` Meanings are by letter; they and `opening` are prose."""
    lines = list(lines)
    equations = [line for line in lines if isinstance(line, Equation) and line.formula]
    used = {letter for line in equations for side in (line.subject, line.formula) for letter in _letters(side)}
    listing = "; ".join(f"${name}$ is {meaning}" for name, meaning in meanings.items() if symbol(name).base in used)
    words = f"{opening} Here {listing}.".lstrip() if listing else opening
    return [Paragraph(prose(words)), *lines] if words and lines else lines
