"""Typesets `Maths` into one box. Lengths that are not in points are shares of the type's size."""

from collections.abc import Sequence
from functools import lru_cache

from ...solvers.notation import (
    SUPERSCRIPTS,
    Brackets,
    Digits,
    Maths,
    Matrix,
    Power,
    Quotient,
    Root,
    Row,
    Sign,
    Symbol,
    Word,
    row,
)
from .. import fonts
from ..fonts import Letters
from ..layout import UPRIGHT, factors, in_print, label_maths
from .boxes import ASCENT, DESCENT, Box, Placed, beside, gap, glyphs, inked, overlaid, rule, set_in_line, shifted

_AXIS = 0.32  # the height of a minus sign, on which fractions and matrices are centred
_COLUMN_GAP = 1.1
_SCRIPT, _DROP = 0.72, 0.17  # a subscript's size, and how far it is lowered
_STROKE = 0.05
_INTEGRAL = 1.7  # its sign's size


def typeset(item: Maths, size: float, continued: bool = False) -> Box:
    """`continued` says that it follows something, so that a sign at its start is an operator."""
    if type(item) is Digits:
        return glyphs(item.text, size)
    if type(item) is Symbol:
        return _symbol(item.base, item.subscript, size)
    return set_in_line(_pieces(factors(item), size, continued), size)


def _pieces(items: Sequence[Maths], size: float, continued: bool = False) -> list[str | Box]:
    pieces: list[str | Box] = []
    before: type[Maths] = Digits if continued else Sign
    for item in items:
        if type(item) is Sign:
            pieces.append(_spaced(item.text, is_operator=before is not Sign))
        else:
            if before is Word or (before is not Sign and type(item) is Word):
                pieces.append(" ")
            if type(item) is Digits:  # most items are numbers or symbols, and matching a pattern is slow
                pieces.append(item.text)
            elif type(item) is Symbol:
                pieces.append(_symbol(item.base, item.subscript, size))
            else:
                pieces += _operand(item, size)
        before = type(item)
    return pieces


def _spaced(sign: str, is_operator: bool) -> str:
    if sign in ",;":
        return f"{sign} "
    return f" {sign} " if is_operator else sign


def _operand(item: Maths, size: float) -> list[str | Box]:
    match item:
        case Quotient():
            return [_quotient(item, size)]
        case Brackets():
            return _bracketed(_pieces(factors(item.inside), size), size)
        case Word():
            return [item.text]
        case Power(Digits(text), Digits(exponent)) if "." not in exponent:
            return [text + exponent.translate(SUPERSCRIPTS)]
        case Power(base, exponent):
            return [_power(base, typeset(exponent, size * _SCRIPT), size)]
        case Root(inside):
            return [_root(typeset(inside, size), size)]
        case Matrix():
            return [matrix(item, size)]
    return _pieces(factors(item), size)


@lru_cache(maxsize=4096)
def _symbol(base: str, subscript: str, size: float) -> Box:
    base, subscript = in_print(base, subscript)
    if base == "∫":
        return shifted(glyphs(base, _INTEGRAL * size), 0.0, -0.2 * size)
    letters = glyphs(base, size, italic=base[:1] not in UPRIGHT)
    if base[:1] in UPRIGHT and base[1:]:  # such as ΣM
        letters = beside([glyphs(base[0], size), glyphs(base[1:], size, italic=True)])
    if not subscript:
        return beside([letters, _space(0.04 * size)])  # italics lean into what follows
    lower = glyphs(subscript, size * _SCRIPT)
    ink: str | list[Placed] = [(0.0, -_DROP * size, lower)]
    if type(lower.ink) is Letters:  # lowered within the run of text, which is quicker to draw
        ink = Letters(f" {-_DROP * size:.2f} Ts{lower.ink} 0 Ts")
    return beside([letters, Box(lower.width, 0.0, 0.0, ink), _space(0.06 * size)])


def _space(width: float) -> Box:
    return Box(width, 0.0, 0.0, fonts.space(width))


def _slashed(item: Maths) -> Maths:
    """For a numerator: a simple fraction at its end, such as 46.07/EI, is written on the line."""
    *before, last = factors(item) or (Word(""),)
    if isinstance(last, Brackets):
        return row(*before, Brackets(_slashed(last.inside)))
    match last:
        case Quotient(Digits() | Row((Digits(), Sign("×"), Power())) as above, below) if all(
            isinstance(part, Symbol) for part in factors(below)
        ):
            return row(*before, above, Digits("/"), below)
    return item


@lru_cache(maxsize=4096)
def _quotient(item: Quotient, size: float) -> Box:
    above, below = typeset(_slashed(item.above), size), typeset(item.below, size)
    is_nested = max(above.extent, below.extent) > 1.8 * size  # so its bar must stand out
    width, margin = max(above.width, below.width) + (0.9 if is_nested else 0.2) * size, 0.14 * size
    placed = [
        (margin + (width - above.width) / 2, (_AXIS + 0.1) * size + above.depth, above),
        (margin, _AXIS * size, rule(width, _STROKE * size)),
        (margin + (width - below.width) / 2, (_AXIS - 0.14) * size - below.height, below),
    ]
    return inked(Box(width + 2 * margin, placed[0][1] + above.height, below.depth - placed[2][1], placed))


def _power(base: Maths, exponent: Box, size: float) -> Box:
    lower = typeset(base, size)
    x = lower.width
    if isinstance(base, Symbol) and base.subscript:  # above the subscript, not after it
        x = _symbol(in_print(base.base, "")[0], "", size).width
    rise = lower.height - 0.55 * size + exponent.depth
    return overlaid([(0.0, 0.0, lower), (x, rise, exponent)], max(lower.width, x + exponent.width))


def _root(inside: Box, size: float) -> Box:
    top, bottom, hook = inside.height + 0.1 * size, 0.1 * size - inside.depth, 0.65 * size
    width, shoulder = hook + inside.width + 0.1 * size, bottom + 0.5 * size
    corners = [
        (0.08 * hook, shoulder - 0.08 * size),
        (0.25 * hook, shoulder),
        (0.52 * hook, bottom),
        (0.92 * hook, top),
    ]
    sign = Box(width, top + _STROKE * size, inside.depth, _polyline([*corners, (width, top)], size))
    return overlaid([(0.0, 0.0, sign), (hook, 0.0, inside)], width + 0.08 * size)


def _polyline(points: list[tuple[float, float]], size: float) -> str:
    path = " ".join(f"{x:.2f} {y:.2f} {'l' if index else 'm'}" for index, (x, y) in enumerate(points))
    return f"{_STROKE * size:.2f} w 1 j {path} S"


def _bracketed(inside: list[str | Box], size: float) -> list[str | Box]:
    boxes = [piece for piece in inside if not isinstance(piece, str)]
    height, depth = max([0.0, *[box.height for box in boxes]]), max([0.0, *[box.depth for box in boxes]])
    if height + depth < 1.4 * size:
        return ["(", *inside, ")"]
    return [_parenthesis(height, depth, size, 1), *inside, _parenthesis(height, depth, size, -1)]


@lru_cache(maxsize=256)
def _parenthesis(height: float, depth: float, size: float, facing: int) -> Box:
    """A crescent, thickest in the middle."""
    width, third = 0.55 * size, (height + depth) / 3.6
    tips, outer, inner = (width / 2 + facing * share * size for share in (0.2, -0.25, -0.17))
    high, low = height - third, third - depth
    path = (
        f"{tips:.2f} {height:.2f} m {outer:.2f} {high:.2f} {outer:.2f} {low:.2f} {tips:.2f} {-depth:.2f} c "
        f"{inner:.2f} {low:.2f} {inner:.2f} {high:.2f} {tips:.2f} {height:.2f} c f"
    )
    return Box(width, height, depth, path)


@lru_cache(maxsize=256)
def label(text: str, size: float) -> Box:
    return typeset(label_maths(text), size * 0.8)


def measured(item: Matrix, size: float) -> tuple[list[list[Box]], list[float]]:
    """A matrix's entries, and the widths of its columns with the gaps between them."""
    entries = [[typeset(entry, size) for entry in line] for line in item.rows]
    heads = [[label(text, size) for text in item.column_labels]] if item.column_labels else []
    columns = zip(*entries, *heads, strict=False)
    return entries, [max(box.width for box in column) + _COLUMN_GAP * size for column in columns]


def row_height(entries: Sequence[Box], size: float) -> float:
    return max([box.height for box in entries]) + max([box.depth for box in entries]) + 0.3 * size


def matrix(item: Matrix, size: float) -> Box:
    if not item.rows or not item.rows[0]:
        return glyphs("[ ]", size)
    entries, widths = measured(item, size)
    margin = 0.25 * size
    middles = [margin + sum(widths[:index]) + width / 2 for index, width in enumerate(widths)]
    right, tall = margin + sum(widths), sum(row_height(line, size) for line in entries)
    top = y = _AXIS * size + tall / 2
    heads = [label(text, size) for text in item.column_labels]
    placed: list[Placed] = [(x - box.width / 2, top + 0.35 * size, box) for x, box in zip(middles, heads, strict=False)]
    width = right
    for index, line in enumerate(entries):
        baseline = y - 0.15 * size - max(box.height for box in line)
        placed += [(x - box.width / 2, baseline, box) for x, box in zip(middles, line, strict=False)]
        if index < len(item.row_labels):
            side = label(item.row_labels[index], size)
            placed.append((right + 0.35 * size, baseline, side))
            width = max(width, right + 0.55 * size + side.width)
        y -= row_height(line, size)
    for x, tip in ((margin, margin + 0.3 * size), (right, right - 0.3 * size)):
        placed.append((0.0, 0.0, Box(0.0, top, -y, _polyline([(tip, top), (x, top), (x, y), (tip, y)], size))))
    return overlaid([*placed, (0.0, 0.0, gap(0.0, ASCENT * size, DESCENT * size))], width + margin)
