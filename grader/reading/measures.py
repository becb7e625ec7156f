"""A typed number with its unit, taken to the unit that was asked: `-85940 N.m`, `7EI/3`, `-11.88/EI`."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...solvers.errors import InputError
from ...solvers.expressions import Binary, Constant, Expression, Name, Unary, evaluate, names, parse
from ...solvers.units import DIMENSION_NAMES, PURE, Unit, parse_unit

_NO_UNIT = Unit(Fraction(1), PURE)
_RIGIDITY = re.compile(r"\( ?(?:e[ *·.]?[ia]|ae) ?\)|(?<![a-z]{3})(?:e[ *·.]?[ia]|ae)(?![a-z])", re.IGNORECASE)
_UNIT_START = re.compile(r"(?<=[0-9.)²³])(?![0-9.])|(?<= )|(?<=E[IA])|$")
_MIXED_NUMBER = re.compile(r"([-+]?) ?([0-9]+) ([0-9]{1,2})/([0-9]+)")
_TWO_NUMBERS = re.compile(r"[-+]?[0-9.]+ ?(?:[-+] ?[0-9.]+|\([-+]?[0-9.]+\))|.*(?:\+ ?/? ?-|- ?/ ?\+).*")
_HOW = "Write one number, such as -85.94"


class Measure(NamedTuple):
    """A unit, in which EI or EA may stand as a symbol."""

    unit: Unit | None  # None if only the symbol is written
    symbol: str = ""
    power: int = 0


@lru_cache(maxsize=1024)
def parse_measure(text: str) -> Measure | None:
    """What `kN·m²/EI`, `EI/m`, `/EI`, `(kN)` or nothing at all stands for; None if it is no unit."""
    text, symbol, power = text.strip(" *·×"), "", 0
    if re.fullmatch(r"[(\[][^()\[\]]*(?:\([^()]*\))?[)\]]", text):
        text = text[1:-1]
    if found := _RIGIDITY.search(text):
        before, after = text[: found.start()].rstrip(" *·."), text[found.end() :].lstrip(" *·.")
        symbol = "EI" if "i" in found[0].lower() else "EA"
        power = -1 if before.endswith("/") or "/(" in before else 1
        text = f"{before.removesuffix('/')} {after}".strip()
    if text in ("", "1"):
        return Measure(None, symbol, power)
    unit = parse_unit(text)
    return unit and Measure(unit, symbol, power)


def measured(text: str, asked: str, beside: str = "") -> float:
    """The value of `text` in the unit `asked`. `beside` is the unit of a number that names none of its own."""
    wanted = parse_measure(asked)
    if wanted is None:  # a unit that we cannot convert may only be repeated
        if beside:
            raise InputError(f"give the answer in {asked}")
        return measured(text.removesuffix(asked).strip(), "")
    complaint = None
    for amount, unit in _splits(text):
        given = parse_measure(unit)
        if given is None:
            continue
        try:
            value, given = _amount(amount, given)
        except InputError as error:
            complaint = complaint or error
            continue
        try:
            return value * _factor(_completed(given, beside), wanted, unit or beside, asked)
        except _UnitError as error:
            complaint = complaint if isinstance(complaint, _UnitError) else error
    raise complaint or InputError(_HOW)


class _UnitError(InputError):
    """The number is clear, but its unit does not fit."""


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part the text into an amount and a unit, the shortest amount first."""
    for gap in _UNIT_START.finditer(text):
        if gap.start():
            yield text[: gap.start()].strip(), text[gap.start() :].strip()


def _completed(given: Measure, beside: str) -> Measure:
    if given.unit or not beside:
        return given
    other = parse_measure(beside)
    if other is None:
        raise _UnitError(f"'{beside:.40}' in the unit column is no unit. Put the number alone under 'value'")
    return given._replace(unit=other.unit) if given.power else other


def _factor(given: Measure, wanted: Measure, written: str, asked: str) -> float:
    """Leaving out the unit, or the EI, is taken to mean the one that was asked."""
    ask = f"the answer is asked {f'in {asked}' if asked else 'as a pure number'}"
    if given.power and (given.symbol, given.power) != (wanted.symbol, wanted.power):
        raise _UnitError(f"it is {'a multiple of' if given.power > 0 else 'divided by'} {given.symbol}, but {ask}")
    if given.unit is None:
        return 1.0
    if written.lower() == "k" and "kip" not in asked:
        raise _UnitError(f"'k' could be kips or thousands, and {ask}")
    unit = wanted.unit or _NO_UNIT
    # An angle has no dimension, yet it is neither a factor nor a multiple of 1/EI.
    if given.unit.dimension == PURE and wanted.power and given.power and given.unit.size == 1:
        return 1.0
    # `97.67/EA m` says what the displacement comes out in, once EA is put in.
    is_plain_length = re.fullmatch(r"(?:/ ?(?:E[IA]|AE) ?)?(mm|m|ft|in)", written)
    if is_plain_length and given.power and re.search(rf"·{is_plain_length[1]}(?:/EA|³/EI)$", asked):
        return 1.0
    if given.unit.dimension != unit.dimension or wanted.unit is None:
        kind = DIMENSION_NAMES.get(given.unit.dimension, "something else").removesuffix(" or a pure number")
        raise _UnitError(f"'{written}' measures {kind}, but {ask}")
    return float(given.unit.size / unit.size)


def _amount(text: str, given: Measure) -> tuple[float, Measure]:
    """The number, and the measure with any EI that stands inside the number, as in `7EI/3`."""
    if (mixed := _MIXED_NUMBER.fullmatch(text)) and int(mixed[3]) < int(mixed[4]):
        text = f"{mixed[1]}({mixed[2]}+{mixed[3]}/{mixed[4]})"
    if _TWO_NUMBERS.fullmatch(text):
        raise InputError(f"it could be two answers. {_HOW}")
    text = re.sub(r"(?<=[0-9)]) ?[xX] ?(?=[0-9(])", "*", text)
    text = re.sub(r"(?<=[0-9]) ?[eE] ?([-+]?) ?(?=[0-9])", r"e\1", text)
    if re.search(r"[*×·] ?10 ?-[0-9]|\.[0-9]+ ?[*×·] ?10[1-9]$", text):
        raise InputError("the power of ten has lost its raised figures. Write it as 1.5e-3")
    text = _RIGIDITY.sub(lambda found: " EI " if "i" in found[0].lower() else " EA ", text)
    try:
        expression = parse(text, ("EI", "EA"))
    except InputError as error:
        word = re.search(r"[^\W\d]{3,}", text)
        raise InputError(f"'{word[0]:.30}' is not understood here. {_HOW}" if word else f"{error}. {_HOW}") from None
    symbols = names(expression)
    if not symbols:
        return float(evaluate(expression, {})), given
    power = _power(expression)
    if given.power or symbols not in ({"EI"}, {"EA"}) or power not in (1, -1):
        raise InputError(f"it is not a number with a unit. {_HOW}")
    (symbol,) = symbols
    return float(evaluate(expression, {symbol: 1.0})), Measure(given.unit, symbol, int(power))


def _power(expression: Expression) -> float:
    """The power of the symbol to which the whole expression is proportional; NaN if there is none."""
    match expression:
        case Constant():
            return 0
        case Name():
            return 1
        case Unary("-", operand):
            return _power(operand)
        case Binary("*" | "/" as operator, left, right):
            return _power(left) + (1 if operator == "*" else -1) * _power(right)
        case Binary("+" | "-", left, right) if names(expression):
            power = _power(left)
            return power if power == _power(right) else float("nan")
    return float("nan") if names(expression) else 0
