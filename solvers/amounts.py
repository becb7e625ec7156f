"""What a file gives where a number goes: `4`, `"5 mm"`, `"L1/2"` or `"2*EI"`."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Real
from typing import Any, cast

from .arithmetic import Number
from .errors import InputError
from .expressions import GREEK, Expression, evaluate, names, parse
from .units import DIMENSION_NAMES, Dimension, UnitSystem, parse_unit

LARGEST = 1e30
_UNIT_START = re.compile(r"(?<=[\d.)²³⁴])(?=[^\d\s.*^(])|\s+")


class NewSymbolsError(Exception):
    """The structure must be read again, with these symbols too."""

    def __init__(self, symbols: set[str]) -> None:
        self.symbols = symbols


class Amounts:
    """Reads amounts into a system's units, as floats unless `number` makes something exact of each fraction."""

    def __init__(
        self,
        units: UnitSystem,
        values: Mapping[str, Number],
        number: Callable[[Fraction], Number] | None = None,
        closed: bool = False,  # a name that is not in `values` is an error, not a new symbol
    ) -> None:
        self.units, self._values, self._exact, self._closed = units, values, number, closed
        self._number = number or cast(Callable[[Fraction], Number], float)

    def __call__(self, key: str, given: Any, dimension: Dimension) -> Number:
        """The amount given for `key`; 0 if there is none."""
        if given is None:
            return 0
        if type(given) in (int, float) and not self._exact and (1 / LARGEST < abs(given) < LARGEST or not given):
            return float(given)
        try:
            value = self._text(given, dimension) if isinstance(given, str) else self._bare(given)
            if value and not 1 / LARGEST < abs(float(value)) < LARGEST:
                if abs(float(value)) < 1:
                    return self._number(Fraction(0))
                raise InputError("it is out of range")
        except InputError as error:
            raise InputError(f"{key} = {given!r:.60}: {error}.") from None
        return value

    def positive(self, key: str, given: Any, dimension: Dimension) -> Number | None:
        if given is None:
            return None
        value = self(key, given, dimension)
        if value <= 0:
            raise InputError(f"{key} must be positive, but is {given}.")
        return value

    def _bare(self, given: Any) -> Number:
        if isinstance(given, bool) or not isinstance(given, Real):
            raise InputError('write a number, or a number with its unit in quotes, such as "5 mm"')
        if not abs(cast(float, given)) < LARGEST:
            raise InputError("it is out of range")
        return self._number(Fraction(str(given)))

    def _text(self, text: str, dimension: Dimension) -> Number:
        text = " ".join(text.split())
        if dimension.temperature and "K" not in self._values:  # anywhere else, K is a kip
            text = re.sub(r"(?<![A-Za-z_])°?K(?![A-Za-z_\d])", "kelvin", text)
        for gap in _UNIT_START.finditer(text[:300]):
            word = text[gap.end() :]
            unit = None if word in self._values else parse_unit(word)
            expression = self._without_symbols(text[: gap.start()]) if unit else None
            if unit is None or expression is None:
                continue
            if unit.dimension == dimension:
                return self._evaluated(expression) * self._number(unit.size / self.units.size(dimension))
            if word.lower().strip("/") != "k":  # also a spring's symbol
                wanted = DIMENSION_NAMES.get(dimension, "something else")
                raise InputError(f"'{word}' is not a unit of {wanted.removeprefix('an ').removeprefix('a ')}")
        self._refuse_words(text)
        if "AE" not in self._values:
            text = text.replace("AE", "EA")
        return self._evaluated(parse(text, [*self._values, "EI", "EA"]))

    def _without_symbols(self, text: str) -> Expression | None:
        try:
            expression = parse(text, self._values)
        except InputError:
            return None
        values = [self._values.get(name) for name in names(expression)]
        return None if any(value is None or getattr(value, "is_symbolic", False) for value in values) else expression

    def _refuse_words(self, text: str) -> None:
        """A misspelt unit or parameter must not pass for a product of symbols."""
        if re.search(r"\d,\d", text):
            raise InputError("use a decimal point, and no commas")
        if re.search(r"(?<![A-Za-z_])(pi|PI|Pi)(?![A-Za-z])|π", text) and "pi" not in self._values:
            raise InputError("pi is not known by name. Write 3.14159265, or work the value out")
        for name in sorted([*self._values, *GREEK, "sqrt"], key=len, reverse=True):
            text = text.replace(name, "#") if len(name) > 1 else text
        word = re.search(r"(?<![_\w])[a-z]{3,}|[A-Za-z]{5,}|(?<=\d )[A-Za-z]{2,}|^NaN|^Inf", text.replace("EI", "#"))
        if word and word[0] not in ("EA", "AE"):
            raise InputError(f"'{word[0]}' is no unit or known name. If these are symbols, put * between them")

    def _evaluated(self, expression: Expression) -> Number:
        if unknown := names(expression) - self._values.keys():
            if self._closed:
                raise InputError(f"'{min(unknown)}' is not a parameter. Correct it, or add it to [parameters]")
            raise NewSymbolsError(unknown)
        return evaluate(expression, self._values, lambda text: self._number(Fraction(text)))
