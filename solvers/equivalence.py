"""Whether a typed expression equals a symbolic key. Both are evaluated at a few points, so no answer can hang."""

import hashlib
import re
from functools import lru_cache

from .errors import InputError
from .expressions import Binary, Expression, Unary, evaluate, names, parse

POINTS = 12
_SPREAD = 5  # symbols run from a fifth to five, so that a wrong term cannot hide beside a larger one
_ROUNDOFF = 1e-9
_LOOKALIKES = {"ℓ": "l", "ω": "w", "omega": "w", "Δ": "delta", "δ": "delta", "θ": "theta", "α": "alpha"}


def equivalent(given: Expression, key: str, relative: float) -> bool:
    """True if `given` is within the share `relative` of `key` at every point, so 0.0833wL² passes for wL²/12.

    Letter case is free, as on a blackboard (l for L), unless the key itself uses both cases of a letter.
    """
    symbols, samples = _sampled(key)
    meant = {name: _meant(name, symbols) for name in names(given)}
    for point, (right, size) in enumerate(samples):
        try:
            value = evaluate(given, {name: _sample(symbol, point) ** power for name, (symbol, power) in meant.items()})
        except InputError:
            return False
        if abs(value - right) > (relative + _ROUNDOFF) * size:
            return False
    return True


@lru_cache(maxsize=1024)
def _sampled(key: str) -> tuple[frozenset[str], tuple[tuple[float, float], ...]]:
    """The key's symbols, and at each point its value and its size.

    The size is that of its terms, so that a rounded coefficient still passes where they happen to cancel.
    """
    expression = parse(key)
    symbols, samples = frozenset(names(expression)), []
    for point in range(POINTS):
        values = {symbol: _sample(symbol, point) for symbol in symbols}
        right = evaluate(expression, values)
        samples.append((right, max(abs(right), evaluate(_without_minus(expression), values))))
    return symbols, tuple(samples)


def _without_minus(expression: Expression) -> Expression:
    match expression:
        case Unary("-", operand):
            return _without_minus(operand)
        case Binary("+" | "-" | "*" as operator, left, right):
            return Binary(operator.replace("-", "+"), _without_minus(left), _without_minus(right))
        case Binary("/", above, below):
            return Binary("/", _without_minus(above), below)
    return expression


def _meant(name: str, symbols: frozenset[str]) -> tuple[str, int]:
    """The key's symbol that `name` stands for, or `name` itself; and its power, for L3 is L³ with its raising lost."""
    readings = [(name, 1), *([(name[:-1], int(name[-1]))] if re.fullmatch(r"[^\W\d_][2-5]", name) else [])]
    for stem, power in readings:
        alike = [stem] if stem in symbols else [symbol for symbol in symbols if _folded(symbol) == _folded(stem)]
        if len(alike) == 1:
            return alike[0], power
    return name, 1


def _folded(name: str) -> str:
    return _LOOKALIKES.get(name, name).replace("_", "").lower()


@lru_cache(maxsize=4096)
def _sample(symbol: str, point: int) -> float:
    """A positive value that depends on the name alone, and is the same on every machine."""
    digest = hashlib.sha256(f"{point}:{symbol}".encode()).digest()
    return float(_SPREAD ** (int.from_bytes(digest[:4]) / 2**31 - 1))
