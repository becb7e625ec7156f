"""Looking into a stored set, and breaking the writing of one."""

import csv
import json
from itertools import count


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def records(folder, name="variants.jsonl"):
    return [json.loads(line) for line in (folder / "private" / name).read_text().splitlines()]


def rewrite(folder, lines):
    (folder / "private/variants.jsonl").write_text("".join(json.dumps(line, sort_keys=True) + "\n" for line in lines))


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Killed(BaseException):
    """Stands for the process being ended."""


def failing(function, call, error):
    """`function`, raising `error` on the call with that index, or on every call for None."""
    calls = count()

    def faulty(*arguments, **options):
        if call in (None, next(calls)):
            raise error
        return function(*arguments, **options)

    return faulty
