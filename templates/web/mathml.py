"""`Maths` as MathML Core, which browsers draw and screen readers speak with no script."""

from html import escape

from ...solvers.notation import Brackets, Digits, Maths, Matrix, Power, Quotient, Root, Row, Sign, Symbol, Word
from ..layout import UPRIGHT, factors, in_print, label_maths

_SPACE = '<mspace width="0.25em"></mspace>'


def mathml(item: Maths, display: bool = False, continued: bool = False) -> str:
    """`continued` says that it follows other mathematics, so that a sign at its start is an operator."""
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_row(factors(item), continued)}</math>"


def _row(items: tuple[Maths, ...], continued: bool = False) -> str:
    written = []
    before: Maths | None = Digits("") if continued else None
    for item in items:
        follows = before is not None and not isinstance(before, Sign)
        if isinstance(item, Sign):
            written.append(f'<mo form="{"infix" if follows else "prefix"}">{escape(item.text)}</mo>')
        else:
            spaced = follows and (isinstance(item, Word) or isinstance(before, Word))
            written.append(_SPACE * spaced + _element(item))
        before = item
    return f"<mrow>{''.join(written)}</mrow>"


def _element(item: Maths) -> str:
    match item:
        case Digits(text):
            return f"<mn>{escape(text)}</mn>"
        case Word(text) | Sign(text):
            return f"<mtext>{escape(text)}</mtext>"
        case Symbol():
            base, subscript = in_print(item.base, item.subscript)
            letters = _letters(base)
            return f"<msub>{letters}<mtext>{escape(subscript)}</mtext></msub>" if subscript else letters
        case Row(items):
            return _row(items)
        case Quotient(above, below):
            return f"<mfrac>{_element(above)}{_element(below)}</mfrac>"
        case Power(base, exponent):
            return f"<msup>{_element(base)}{_element(exponent)}</msup>"
        case Root(inside):
            return f"<msqrt>{_element(inside)}</msqrt>"
        case Brackets(inside):
            return f"<mrow><mo>(</mo>{_element(inside)}<mo>)</mo></mrow>"
        case Matrix():
            return _matrix(item)


def _letters(base: str) -> str:
    if base in UPRIGHT:
        return f'<mi mathvariant="normal">{escape(base)}</mi>'
    letters = "".join(f"<mi>{escape(letter)}</mi>" for letter in base)  # MathML slants only a single letter
    return letters if len(base) == 1 else f"<mrow>{letters}</mrow>"


def _cell(item: Maths, kind: str = "") -> str:
    return f'<mtd class="{kind}">{_element(item)}</mtd>' if kind else f"<mtd>{_element(item)}</mtd>"


def _matrix(matrix: Matrix) -> str:
    """Its brackets are the borders of empty cells: they need no mathematics font, and leave the labels outside."""
    rows = []
    if matrix.column_labels:
        labels = "".join(_cell(label_maths(text), "label") for text in matrix.column_labels)
        rows.append(f"<mtr><mtd></mtd>{labels}</mtr>")
    for index, entries in enumerate(matrix.rows):
        ends = " top" * (index == 0) + " bottom" * (index == len(matrix.rows) - 1)
        cells = "".join(map(_cell, entries))
        labels = "".join(_cell(label_maths(text), "label") for text in matrix.row_labels[index : index + 1])
        rows.append(f'<mtr><mtd class="opens{ends}"></mtd>{cells}<mtd class="closes{ends}"></mtd>{labels}</mtr>')
    return f'<mtable class="matrix" displaystyle="true">{"".join(rows)}</mtable>'
