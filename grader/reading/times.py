"""When a form or a platform says that a sheet was sent."""

import re
from datetime import datetime

_STAMP = re.compile(
    r"([0-9]{1,4})[-./]([0-9]{1,2})[-./]([0-9]{1,4})"
    r"(?:[ T,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))? ?([ap](?=\.?m))?)?",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_WORDS = re.compile(rf"(?:([0-9]{{1,2}}) )?({'|'.join(_MONTHS)})[a-z]*(?: ([0-9]{{1,2}}))?,? ([0-9]{{4}})")


def readings(stamp: str) -> tuple[datetime | None, datetime | None]:
    """The time if the day comes before the month, and if it comes after. Where the year is first, both are alike."""
    found = _STAMP.match(_in_figures(stamp))
    if not found:
        return None, None
    first, second, third, hour, minute, seconds = (int(part or 0) for part in found.groups()[:6])
    if half_day := found[7]:
        hour = hour % 12 + (12 if half_day.lower() == "p" else 0)
    clock = (hour, minute, seconds)
    if len(found[1]) == 4:
        return _time(first, second, third, clock), _time(first, second, third, clock)
    year = third + 2000 if third < 100 else third
    return _time(year, second, first, clock), _time(year, first, second, clock)


def settled(stamps: list[str]) -> list[tuple[datetime, ...]]:
    """For each stamp of one column, the times that it can still mean once the others have had their say."""
    orders = [list(order) for order in zip(*map(readings, stamps), strict=True)]
    fewest = min((order.count(None) for order in orders), default=0)
    orders = [order for order in orders if order.count(None) == fewest]
    return [tuple(filter(None, times)) for times in zip(*orders, strict=True)]


def _in_figures(stamp: str) -> str:
    """`Monday, 2 March 2026, 2:05 PM` is `2026-3-2, 2:05 PM`."""
    if not (found := _IN_WORDS.search(stamp[:100].casefold())):
        return stamp
    day, month, other_day, year = found.groups()
    return f"{year}-{_MONTHS.index(month) + 1}-{day or other_day}{found.string[found.end() :]}"


def _time(year: int, month: int, day: int, clock: tuple[int, int, int]) -> datetime | None:
    try:
        return datetime(year, month, day, *clock)
    except ValueError:
        return None
