"""Reading text and TOML as people save them, and checking keys with errors that say what to do."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from .encodings import decoded, warn_of_guess
from .errors import InputError, located, suggestion

LARGEST_TOML = 2_000_000
_ODD_SPACES = str.maketrans("\u00a0\u2009\u202f\u3000", "    ", "\u200b\ufeff")


class Keys(BaseModel):
    """A table of an input file. An unknown key is an error, because a misspelt one would change the answer."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


K = TypeVar("K", bound=Keys)


def read_toml(path: str | PathLike[str]) -> dict[str, Any]:
    with located(path):
        try:
            with Path(path).open("rb") as file:
                content = file.read(LARGEST_TOML + 1)
        except OSError as error:
            raise InputError(f"cannot be opened ({error.strerror}). Check the name and the folder.") from None
        if len(content) > LARGEST_TOML:
            raise InputError(f"is larger than {LARGEST_TOML // 10**6} MB. Is it the right file?")
        text, guessed = decoded(content)
        try:
            data = parse_toml(text)
        except InputError as error:
            raise InputError(f"{error} It may help to save the file as UTF-8." if guessed else str(error)) from None
    warn_of_guess(path, guessed, re.findall(r"[^']{0,20}[^\x00-\x7f][^']{0,20}", repr(data)) if guessed else ())
    return data


def parse_toml(text: str) -> dict[str, Any]:
    text = re.sub(r"\r+\n?", "\n", text).rstrip("\x1a\0")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("its brackets are nested too deeply") from None
    except ValueError as error:
        if (spaced := text.translate(_ODD_SPACES)) != text:  # from a web page, and nobody can see them
            return parse_toml(spaced)
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:80] if place else ""
        raise InputError(f"is not valid TOML: {error}. {_toml_cure(line)}") from None


def _toml_cure(line: str) -> str:
    if re.search("[“”‘’]", line):
        return f'Use straight quotes (") in: {line}'
    if "\\" in line:
        return f"Write / for each \\ in: {line}"
    if line.startswith("```"):
        return f"Remove the line {line}"
    if re.search("[−–]", line):
        return f"Retype the minus signs in: {line}"
    if re.search(r"=\s*-?\d+,\d+\s*$", line):
        return f"Use a decimal point in: {line}"
    return f"Words, units and formulas go in quotes. Check: {line}" if line else "Check its brackets and quotes."


def checked(keys: type[K], data: object) -> K:
    """`data` as `keys`, or an error that names the first place where it is wrong."""
    try:
        return keys.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors()
    respelt = data
    for error in errors:
        if error["type"] == "literal_error":
            respelt = _respelt(respelt, error["loc"], _choices(error))
    if respelt is not data and respelt != data:
        return checked(keys, respelt)
    # A misspelt key also shows as a missing one; the spelling is the cause.
    error = min(errors, key=lambda error: error["type"] != "extra_forbidden")
    path, given = error["loc"], error["input"]
    if error["type"] == "extra_forbidden":
        *parents, key = path
        path, message = tuple(parents), f"unknown key '{key}'. {suggestion(str(key), _keys_at(keys, parents))}"
    elif error["type"] == "missing" and isinstance(path[-1], str):
        path, message = path[:-1], f"'{path[-1]}' is missing. Add it."
    elif error["type"] == "literal_error":
        message = f"unknown value {given!r:.60}. {suggestion(str(given), _choices(error))}"
    elif error["type"] == "value_error":
        message = str(error["ctx"]["error"])
    elif error["type"] in ("model_type", "dict_type"):
        message = f"should be a table of keys, not {given!r:.60}."
    else:
        message = f"{error['msg'].removeprefix('Input ').replace('tuple', 'list')}, not {given!r:.60}."
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
    raise InputError(f"{place}: {message}" if place else message)


def _choices(error: Mapping[str, Any]) -> list[str]:
    return re.findall("'(.*?)'", error["ctx"]["expected"])


def _respelt(data: object, path: Sequence[int | str], choices: list[str]) -> object:
    """`data`, with the word at `path` spelt as its choice is, if only letter case or a space sets them apart."""
    if isinstance(data, str):
        word = "-".join(data.casefold().split())
        return next((choice for choice in choices if choice.casefold() == word), data)
    if path and isinstance(data, dict) and path[0] in data:
        return data | {path[0]: _respelt(data[path[0]], path[1:], choices)}
    if path and isinstance(data, list):
        return [_respelt(item, path[1:], choices) if index == path[0] else item for index, item in enumerate(data)]
    return data


def _keys_at(keys: type[BaseModel], path: list[int | str]) -> list[str]:
    fields = {field.alias or name: field for name, field in keys.model_fields.items()}
    path = [part for part in path if isinstance(part, str)]  # a place in a list has the list's keys
    if not path or path[0] not in fields:
        return list(fields)
    pending = [fields[str(path[0])].annotation]
    while pending:
        annotation = pending.pop()
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return _keys_at(annotation, path[1:])
        pending += get_args(annotation)
    return list(fields)
