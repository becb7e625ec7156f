"""The assignment file: which problems a class gets, and how they are marked."""

import datetime
import os
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ..solvers.errors import InputError, located
from ..solvers.files import Keys, checked, read_toml
from ..solvers.model import Convention
from ..solvers.units import SystemName
from .problem import Problem
from .rules import Marking, Tolerance

MOST_PROBLEMS = 50
LARGEST_LOGO = 10_000_000

# TOML has already taken the \f of "problems\frame.toml" for a form feed.
_BACKSLASHES = str.maketrans({"\\": "/", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t", "\0": ""})


def _as_text(given: object) -> object:
    """A number or a date that was written without quotes."""
    if isinstance(given, datetime.datetime):
        return f"{_as_text(given.date())}, {given:%H:%M} {given.tzname() or ''}".strip()
    if isinstance(given, datetime.date):
        return f"{given.day} {given:%B %Y}"
    return str(given) if type(given) in (int, float) else given


Text = Annotated[str, BeforeValidator(_as_text)]


class Assignment(Keys):
    """The keys of an assignment file, as attributes. Make one with `read` or `from_dict`."""

    title: Text = Field("Assignment", max_length=300)
    seed: Annotated[str | None, BeforeValidator(lambda seed: _as_text(seed) if seed != "" else None)] = None
    units: SystemName = "kN-m"
    convention: Convention = "clockwise"
    course: Text = Field("", max_length=300)
    instructions: str = Field("", max_length=10_000)
    due: Text = Field("", max_length=300)
    logo: str = ""  # a picture's path
    paper: Literal["A4", "Letter"] = "A4"
    tolerance: Tolerance = Tolerance()
    marking: Marking = Marking()
    problems: tuple[Problem, ...] = Field(min_length=1, max_length=MOST_PROBLEMS)

    @staticmethod
    def from_dict(data: Mapping[str, Any], folder: str | PathLike[str] = ".") -> "Assignment":
        """From the keys of an assignment file. Files that it names are looked for in `folder`."""
        data = dict(data)
        if isinstance(data.get("problems"), Mapping):
            raise InputError("problems: start each problem with [[problems]], in double brackets.")
        if not data.get("problems") and data.keys() <= Assignment.model_fields.keys():
            raise InputError('it sets no problem. Add one, with the lines [[problems]] and family = "beam".')
        if isinstance(data.get("problems"), list | tuple):
            if len(data["problems"]) > MOST_PROBLEMS:
                raise InputError(f"problems: there are more than {MOST_PROBLEMS}. Split the assignment.")
            data["problems"] = [_problem(keys, number, folder) for number, keys in enumerate(data["problems"], 1)]
            if all(_own_convention(keys) == "anticlockwise" for keys in data["problems"]):
                data.setdefault("convention", "anticlockwise")
        if isinstance(data.get("logo"), str) and data["logo"]:
            data["logo"] = _logo(_found(data["logo"], folder))
        assignment = checked(Assignment, data)
        for number, problem in enumerate(assignment.problems, 1):
            if problem.own is not None:
                from .own import own_problem

                with located(f"problems[{number}]: {problem.file or 'own'}"):
                    own_problem(problem, assignment)
        return assignment

    @staticmethod
    def read(path: str | PathLike[str]) -> "Assignment":
        data = read_toml(path)
        with located(path):
            if "nodes" in data and "problems" not in data:
                raise InputError(
                    "this is a structure, not an assignment. Name it in one, "
                    f'with the lines [[problems]] and file = "{Path(path).name}".'
                )
            return Assignment.from_dict(data, Path(path).parent)

    def differences(self, earlier: "Assignment") -> list[str]:
        """What has changed, apart from the seed and the logo, and from where files are kept."""
        ignored: Any = {"seed": True, "logo": True, "problems": {"__all__": {"file"}}}
        now, before = (one.model_dump(mode="json", exclude=ignored) for one in (self, earlier))
        return [line.replace(".own.", ".file.") for line in _differences(now, before, "")]


def _found(name: str, folder: str | PathLike[str]) -> Path:
    """A path that was written on Windows works everywhere."""
    return Path(folder) / Path(os.path.expanduser(name.translate(_BACKSLASHES).strip()))


def _problem(keys: object, number: int, folder: str | PathLike[str]) -> object:
    """With the contents of its file, so that nothing later needs the file."""
    if not isinstance(keys, Mapping):
        return keys
    with located(f"problems[{number}]"):
        if stray := [key for key in keys if key in Assignment.model_fields and key not in Problem.model_fields]:
            raise InputError(f"'{stray[0]}' is for the whole assignment. Move it above the first [table].")
        if not isinstance(keys.get("file"), str) or "own" in keys:
            return keys
        from .own import SHARED_KEYS, own_keys

        data = read_toml(_found(keys["file"], folder))
        with located(keys["file"]):
            shared = own_keys(data).model_dump(include=set(SHARED_KEYS), exclude_none=True)
    return {**shared, **keys, "own": data}


def _own_convention(keys: object) -> object:
    own = keys.get("own") if isinstance(keys, Mapping) else None
    return own.get("convention") if isinstance(own, Mapping) else None


def _logo(path: Path) -> str:
    from PIL import Image

    with located(f"logo: {path}"):
        if not path.is_file():
            raise InputError("there is no such file. Give its path from the assignment's folder.")
        if path.stat().st_size > LARGEST_LOGO:
            raise InputError(f"is larger than {LARGEST_LOGO // 10**6} MB. Save a smaller copy.")
        try:
            with Image.open(path, formats=("PNG", "JPEG", "GIF", "BMP", "WEBP")) as image:
                if image.width * image.height > 40_000_000:
                    raise ValueError
                image.load()
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            raise InputError("cannot be read as a picture. Save it as a PNG or JPEG of modest size.") from None
    return str(path.resolve())


def _differences(now: object, before: object, place: str) -> Iterator[str]:
    if now == before:
        return
    if isinstance(now, dict) and isinstance(before, dict):
        for key in now | before:
            yield from _differences(now.get(key), before.get(key), f"{place}.{key}".lstrip("."))
    elif isinstance(now, list) and isinstance(before, list) and any(isinstance(item, dict) for item in now):
        if len(now) != len(before):
            yield f"{place}: there were {len(before)}, and now there are {len(now)}"
        for number, pair in enumerate(zip(now, before, strict=False), 1):
            yield from _differences(*pair, f"{place}[{number}]")
    else:
        yield f"{place}: was {_shown(before)}, is now {_shown(now)}"


def _shown(value: object) -> str:
    if isinstance(value, bool | float):
        return str(value).lower().removesuffix(".0")
    return "not given" if value in (None, "") else f"{value!r:.80}"
