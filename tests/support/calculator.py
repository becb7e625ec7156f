"""A student with a calculator: keys in the printed numbers of each line, and expects its printed result."""

import itertools
import math
import re
from dataclasses import replace

from sidesway.solvers.expressions import Binary, Constant, Name, Unary, parse
from sidesway.solvers.notation import EQUALS, FIGURES, Brackets, Matrix, Quotient, Row, Sign, plain, row, terms
from sidesway.solvers.working import Equation, Paragraph, Table

NOISE = re.compile(r"10⁻(¹[³⁴⁵⁶⁷⁸⁹]|[²³].)|\de-\d\d|−0(?![.\d])")


def keyed(item, symbols):
    """The value of printed mathematics, and how far rounding its numbers could have moved it."""
    parts = [_value(parse(plain(part).removeprefix("+"), symbols), symbols) for part in terms(item)]
    return sum(value for value, _ in parts), sum(error for _, error in parts)


def _value(node, symbols):
    match node:
        case Constant(text):
            value = float(text)
            return value, 0.5 * 10.0 ** (math.floor(math.log10(value)) + 1 - FIGURES) if value else 0.0
        case Name(text):
            return symbols[text], 1e-14 * symbols[text]
        case Unary(operator, operand):
            value, error = _value(operand, symbols)
            return (-value, error) if operator == "-" else (math.sqrt(value), error / (2 * math.sqrt(value)))
        case Binary(operator, left, right):
            (a, da), (b, db) = _value(left, symbols), _value(right, symbols)
            if operator in "+-":
                return a + b if operator == "+" else a - b, da + db
            if operator == "*":
                return a * b, abs(a) * db + abs(b) * da
            if operator == "/":
                return a / b, (da + abs(a / b) * db) / abs(b)
            return a**b, 0.0 if left == Constant("10") or not a else abs(b * a ** (b - 1)) * da


def _matrix(item, symbols):
    """Sums of products of matrices and plain factors, as rows of (value, error)."""
    result = None
    for part in terms(item):
        items = [i for i in (part.items if isinstance(part, Row) else (part,)) if i not in (Sign("+"), Sign("×"))]
        factor = (1, 0)
        for is_matrix, run in itertools.groupby(items, lambda item: isinstance(item, Matrix)):
            if not is_matrix:
                scalar = row(*run)
                factor = _dot([factor], [(-1, 0) if scalar == Sign("−") else keyed(scalar, symbols)])
        value, *others = ([[keyed(e, symbols) for e in r] for r in m.rows] for m in items if isinstance(m, Matrix))
        for other in others:
            value = [[_dot(line, column) for column in zip(*other, strict=True)] for line in value]
        value = [[_dot([factor], [entry]) for entry in line] for line in value]
        if result:
            value = [
                [(a + b, da + db) for (a, da), (b, db) in zip(*lines, strict=True)]
                for lines in zip(result, value, strict=True)
            ]
        result = value
    return result


def _dot(left, right):
    pairs = list(zip(left, right, strict=True))
    return sum(a * b for (a, _), (b, _) in pairs), sum(abs(a) * db + abs(b) * da for (a, da), (b, db) in pairs)


def _entries(item, symbols):
    if any(isinstance(part, Matrix) for part in (item.items if isinstance(item, Row) else (item,))):
        return [entry for line in _matrix(item, symbols) for entry in line]
    return [keyed(item, symbols)]


def check_lines(sections, symbols=None):
    """Check every line that has a substitution and a result, and return how many there were.

    EI and EA are not taken as one, so that a line that loses one of them fails.
    """
    symbols, count = {"EI": 3.0, "EA": 3.0} | (symbols or {}), 0
    for section in sections:
        for line in section.blocks:
            if isinstance(line, Equation) and line.substitution is not None and line.result is not None:
                found, printed = _entries(line.substitution, symbols), _entries(line.result, symbols)
                for (a, da), (b, db) in zip(found, printed, strict=True):
                    assert abs(a - b) <= 1.01 * (da + db), f"{section.title}: {line_text(line)}, but it gives {a}"
                count += 1
    return count


def line_text(line):
    return f" {plain(EQUALS)} ".join(map(plain, line.sides))


def _words(text):
    return text if isinstance(text, str) else "".join(part if isinstance(part, str) else plain(part) for part in text)


def page_text(blocks):
    """The words and numbers of blocks, a line for each."""
    lines = []
    for block in blocks:
        if isinstance(block, Equation):
            lines.append(f"{line_text(block)} {block.unit} {block.note}".rstrip())
        elif isinstance(block, Table):
            lines += [" | ".join(map(_words, cells)) for cells in ((block.caption,), block.headers, *block.rows)]
        else:
            lines.append(_words(block.text if isinstance(block, Paragraph) else block.caption))
    return "\n".join(lines)


def check_no_noise(sections):
    """No number on the page is round-off, such as 3.5e-15, nor a zero with a sign."""
    for section in sections:
        for line in page_text(section.blocks).splitlines():
            assert not NOISE.search(line), f"{section.title}: {line}"


def with_unknowns_put_in(sections, values):
    """Lines in unknowns, such as an equation of equilibrium, as a student checks them once the unknowns are found.

    `values` has the printed value of each unknown, by its symbol.
    """

    def put(item):
        if isinstance(item, Row):
            return Row(tuple(map(put, item.items)))
        if isinstance(item, Quotient):
            return Quotient(put(item.above), put(item.below))
        if isinstance(item, Brackets):
            return Brackets(put(item.inside))
        if isinstance(item, Matrix):
            return Matrix(tuple(tuple(map(put, entries)) for entries in item.rows))
        return Brackets(values[item]) if item in values else item

    def checkable(line):
        if not isinstance(line, Equation) or line.result is None:
            return line
        if line.substitution is not None:
            return replace(line, substitution=put(line.substitution), result=put(line.result))
        is_equation = line.formula is None and not line.step and put(line.subject) != line.subject
        return replace(line, substitution=put(line.subject)) if is_equation else line

    return [replace(section, blocks=tuple(map(checkable, section.blocks))) for section in sections]
