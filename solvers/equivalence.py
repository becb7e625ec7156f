"""Whether a typed expression equals a symbolic key. Both are evaluated at a few points, so no answer can hang."""

import hashlib
from functools import lru_cache

from .errors import InputError
from .expressions import Expression, evaluate, names, parse

POINTS = 12
_SPREAD = 5  # symbols run from a fifth to five, so that a wrong term cannot hide beside a larger one
_ROUNDOFF = 1e-9
_LOOKALIKES = {"ℓ": "l", "ω": "w", "omega": "w", "Δ": "delta", "δ": "delta", "θ": "theta", "α": "alpha"}


def equivalent(given: Expression, key: str, relative: float) -> bool:
    """True if `given` is within the share `relative` of `key` at every point, so 0.0833wL² passes for wL²/12.

    Letter case is free, as on a blackboard (l for L), unless the key itself uses both cases of a letter.
    """
    symbols, right_values = _sampled(key)
    meant = {name: _meant(name, symbols) for name in names(given)}
    for point, right in enumerate(right_values):
        try:
            value = evaluate(given, {name: _sample(symbol, point) for name, symbol in meant.items()})
        except InputError:
            return False
        if abs(value - right) > (relative + _ROUNDOFF) * abs(right):
            return False
    return True


@lru_cache(maxsize=1024)
def _sampled(key: str) -> tuple[frozenset[str], tuple[float, ...]]:
    expression = parse(key)
    symbols = frozenset(names(expression))
    points = ({symbol: _sample(symbol, point) for symbol in symbols} for point in range(POINTS))
    return symbols, tuple(evaluate(expression, values) for values in points)


def _meant(name: str, symbols: frozenset[str]) -> str:
    """The key's symbol that `name` stands for, or `name` itself."""
    alike = [symbol for symbol in symbols if _folded(symbol) == _folded(name)]
    return alike[0] if len(alike) == 1 else name


def _folded(name: str) -> str:
    return _LOOKALIKES.get(name, name).replace("_", "").lower()


@lru_cache(maxsize=4096)
def _sample(symbol: str, point: int) -> float:
    """A positive value that depends on the name alone, and is the same on every machine."""
    digest = hashlib.sha256(f"{point}:{symbol}".encode()).digest()
    return float(_SPREAD ** (int.from_bytes(digest[:4]) / 2**31 - 1))
