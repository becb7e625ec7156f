"""Breaks an equation into lines: at its equals signs, then between terms, then inside whatever is still too wide."""

from collections.abc import Iterable, Iterator

from ...solvers.notation import Brackets, Maths, Matrix, Quotient, Root, Sign, row, terms
from ...solvers.working import Equation
from ..layout import even_groups, factors, has_matrix, numbered, sides, submatrix
from . import maths
from .boxes import Box, Line, beside, fitted, gap, glyphs, shifted

_INDENT = 16.0
_SMALLEST = 7.0  # points: a matrix is set smaller, down to this, before it is cut up
_TALLEST_MATRIX = 440.0
_KEPT_TOGETHER = 3  # lines
_ACROSS = 3  # bare results to a line
_SPACE_ABOVE, _SPACE_WITHIN = 6.5, 3.5
_NOTE_SIZE, _CUT_MATRIX_SIZE = 0.92, 0.85  # of the usual
_LONGEST_SUBJECT = 1 / 5  # of the width, for later lines to hang after it
_NARROWEST_OPENED = 8  # sizes: in less room, brackets are shrunk whole


def equation_lines(equations: Iterable[Equation], size: float, width: float) -> list[Line]:
    """Each on its own lines, except that a run of bare results, such as X = 3 kN, is set three to a line."""
    width -= _INDENT
    lines: list[Line] = []
    across = 0  # how many such results stand on the last line
    for equation in equations:
        rows = _rows(equation, size, width)
        is_brief = len(equation.sides) == 2 and len(rows) == 1 and rows[0].width < width / _ACROSS - size
        if is_brief and 0 < across < _ACROSS:
            before = lines.pop()
            box = beside([before.box, shifted(rows[0], _INDENT + across * width / _ACROSS - before.box.width)])
            lines.append(before._replace(box=box))
            across += 1
            continue
        across = int(is_brief)
        for index, box in enumerate(rows):
            keep = index < len(rows) - 1 and (len(rows) <= _KEPT_TOGETHER or not index)
            lines.append(Line(shifted(box, _INDENT), _SPACE_WITHIN if index else _SPACE_ABOVE, keep))
    return lines


def _rows(equation: Equation, size: float, width: float) -> list[Box]:
    items = sides(equation)
    boxes = _typeset(items, size)
    if any(map(has_matrix, items)) and (smaller := _matrix_size(boxes, size, width)) < size:
        size, boxes = smaller, _typeset(items, smaller)
    note = [gap(size), fitted(glyphs(f"({equation.note})", size * _NOTE_SIZE), width / 2)] if equation.note else []
    whole = beside(boxes + note)
    return [whole] if _fits(whole, width) else _broken(items, boxes, note, size, width)


def _typeset(items: list[Maths], size: float) -> list[Box]:
    return [maths.typeset(item, size, continued=index > 0) for index, item in enumerate(items)]


def _fits(box: Box, width: float) -> bool:
    return box.width <= width and box.extent <= _TALLEST_MATRIX


def _matrix_size(boxes: list[Box], size: float, width: float) -> float:
    """The size at which each side takes one line, if it is still easy to read."""
    widest = max(box.width for box in boxes)
    needed = int(10 * size * (width - 4 * size) / widest) / 10
    return min(size, needed if needed >= _SMALLEST else size * _CUT_MATRIX_SIZE)


def _broken(items: list[Maths], boxes: list[Box], note: list[Box], size: float, width: float) -> list[Box]:
    """Later lines hang under the first equals sign, where the subject is short enough."""
    hang = boxes[0].width if boxes[0].width <= width * _LONGEST_SUBJECT else size
    hang = min(hang, max(width - max(box.width for box in boxes), size))
    room = width - hang - size
    lines: list[list[Box]] = [[]]

    def add(box: Box, indent: float) -> None:
        if lines[-1] and sum(placed.width for placed in lines[-1]) + box.width > width:
            lines.append([gap(indent)])
        lines[-1].append(box)

    for index, (item, box) in enumerate(zip(items, boxes, strict=True)):
        if _fits(box, width - hang):
            add(box, hang)
            continue
        if index > 1 or (index and boxes[0].width > width * _LONGEST_SUBJECT):
            lines.append([gap(hang)])
        for piece in pieces(item, size, room, continued=index > 0):
            add(piece, hang + size)
    if note:
        add(beside(note), hang)
    return [beside(line) for line in lines]


def pieces(item: Maths, size: float, width: float, continued: bool = False) -> Iterator[Box]:
    """Boxes, none wider than `width`, that read as `item` when they are set one after another."""
    for index, term in enumerate(terms(item)):
        follows = continued or index > 0
        box = maths.typeset(term, size, follows)
        if _fits(box, width):
            yield box
        else:
            yield from _opened(term, size, width, follows)


def _opened(term: Maths, size: float, width: float, continued: bool) -> Iterator[Box]:
    """A term that is too large, factor by factor. A sign stays with what follows it."""
    signs: list[Maths] = []
    for index, factor in enumerate(factors(term)):
        if isinstance(factor, Sign):
            signs.append(factor)
            continue
        follows = continued or index > len(signs)
        box = maths.typeset(row(*signs, factor), size, follows)
        if _fits(box, width):
            yield box
        else:
            lead = maths.typeset(row(*signs), size, follows) if signs else gap(0.0)
            first, *rest = _inside(factor, size, width - lead.width)
            yield from (beside([lead, first]), *rest)
        signs = []
    if signs:
        yield maths.typeset(row(*signs), size, continued=True)


def _inside(factor: Maths, size: float, width: float) -> list[Box]:
    has_room = width > _NARROWEST_OPENED * size
    match factor:
        case Matrix():
            return list(_tiles(factor, size, width))
        case Brackets(inside) if has_room:
            found = list(pieces(inside, size, width - size))
            found[0] = beside([glyphs("(", size), found[0]])
            found[-1] = beside([found[-1], glyphs(")", size)])
            return found
        case Quotient(above, below) if has_room:
            return list(pieces(Brackets(row(Brackets(above), Sign("/"), Brackets(below))), size, width))
        case Root(inside) if has_room:
            return list(pieces(row(Sign("√"), Brackets(inside)), size, width))
    return [fitted(maths.typeset(factor, size), width, _TALLEST_MATRIX)]


def _tiles(matrix: Matrix, size: float, width: float) -> Iterator[Box]:
    """A matrix cut into blocks that each take a line, and carry the labels of their rows and columns."""
    matrix = numbered(matrix)
    entries, widths = maths.measured(matrix, size)
    beside_it = max(maths.label(text, size).width for text in matrix.row_labels) + size
    heights = [maths.row_height(line, size) for line in entries]
    for rows in even_groups(heights, _TALLEST_MATRIX - 2 * size):
        for columns in even_groups(widths, width - beside_it):
            tile = fitted(maths.matrix(submatrix(matrix, rows, columns), size), width, _TALLEST_MATRIX)
            yield tile._replace(width=width)
