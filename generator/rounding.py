"""Numbers that can be printed in full, since the numbers solved must be the numbers printed."""


def without_round_off(value: float) -> float:
    """So that 0.1 + 0.2 equals 0.3, on every machine."""
    return float(f"{value:.12g}") + 0.0


def tidy(value: float) -> float:
    """Without round-off, and whole where it can be."""
    return _whole_if_so(without_round_off(value))


def printable(value: float) -> float:
    """Short enough to print: 5/3 becomes 1.667."""
    value = without_round_off(value)
    return value if float(f"{value:.5g}") == value else float(f"{value:.4g}")


def in_units(printed: float, printed_per_unit: int) -> float:
    """A movement that is round in inches is not in feet, so it keeps every figure that a float is sure of."""
    return _whole_if_so(float(f"{printed / printed_per_unit:.15g}"))


def _whole_if_so(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
