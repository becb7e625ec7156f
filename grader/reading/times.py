"""When a form says that it was sent."""

import re
from datetime import datetime

_STAMP = re.compile(
    r"([0-9]{1,4})[-./]([0-9]{1,2})[-./]([0-9]{1,4})"
    r"(?:[ T,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))? ?([ap](?=\.?m))?)?",
    re.IGNORECASE,
)


def readings(stamp: str) -> tuple[datetime | None, datetime | None]:
    """The time if the day comes before the month, and if it comes after. Where the year is first, both are alike."""
    found = _STAMP.match(stamp)
    if not found:
        return None, None
    first, second, third, hour, minute, seconds = (int(part or 0) for part in found.groups()[:6])
    if found[7]:
        hour = hour % 12 + 12 * (found[7].lower() == "p")
    clock = (hour, minute, seconds)
    if len(found[1]) == 4:
        return _time(first, second, third, clock), _time(first, second, third, clock)
    year = third + 2000 * (third < 100)
    return _time(year, second, first, clock), _time(year, first, second, clock)


def settled(stamps: list[str]) -> list[tuple[datetime, ...]]:
    """For each stamp of one column, the times that it can still mean once the others have had their say."""
    orders = [list(order) for order in zip(*map(readings, stamps), strict=True)]
    fewest = min((order.count(None) for order in orders), default=0)
    orders = [order for order in orders if order.count(None) == fewest]
    return [tuple(filter(None, times)) for times in zip(*orders, strict=True)]


def _time(year: int, month: int, day: int, clock: tuple[int, int, int]) -> datetime | None:
    try:
        return datetime(year, month, day, *clock)
    except ValueError:
        return None
