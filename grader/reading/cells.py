"""From what a student typed in one cell to its value. The right answer is never in sight."""

import re
import unicodedata
from math import isclose

from ...generator.tables.grid import NEVER_CALCULATED, Stored
from ...generator.tables.headings import folded
from ...generator.tables.reading import clean
from ...solvers.errors import InputError, listed
from ...solvers.expressions import GREEK, LONGEST, Expression, Unary, names, parse, spelt_out
from .commas import DecimalMark, with_points
from .directions import is_reversed, split_direction
from .entries import Box, Entry
from .measures import measured, parse_measure
from .spellings import squeezed

_MARKS = str.maketrans("⁃˗➖ー٫٬⁄∕", "----.,//")
_NOTHING = re.compile(r"[-_.? ]*|n/a", re.IGNORECASE)
_MONTH = r"(?:jan|feb|f[eé]v|m[aä]r|mrz|apr|avr|abr|ma[iyg]|jun|jul|jui|aug|ao[uû]|ago|sep|o[ckt]t|nov|d[eéi][czs]|ene)"
_DATE = re.compile(
    rf"[0-9]{{1,2}}[-./ ]+{_MONTH}.*|{_MONTH}[a-z]*[-./ ]+[0-9].*|[0-9]+月.*"
    r"|(?:[0-9]{1,2}([-./])[0-9]{1,2}\1(?:[0-9]{2}){1,2}|[0-9]{4}([-./])[0-9]{1,2}\2[0-9]{1,2})(?:[ T][0-9:.]+.*)?",
    re.IGNORECASE,
)
_FAULTS = (
    (_DATE, "it looks like a date, which a spreadsheet makes of a fraction such as 3/4. Write it as a decimal"),
    (re.compile(r"#.*|Err:[0-9]+"), "it is a spreadsheet's error. Write the number itself"),
    (
        re.compile(rf".*{re.escape(NEVER_CALCULATED)}|=.*\b[A-Z]\$?[0-9]+\b.*"),
        "it is a formula without its result. Write the number itself",
    ),
    (re.compile(r".*(?:\bor\b|[±∓;]|[0-9], [-+]?[0-9]).*", re.I), "it holds more than one answer. Give one"),
    (re.compile(r"[-+]?(?:nan|inf|infinity|∞|true|false|none|null)", re.I), "it is not a number"),
    (
        re.compile(r"[-+]? ?[0-9]+ ?[·•∙⋅] ?[0-9]+(?![0-9⁰-⁹¹²³⁻]| ?[\^*]).*"),
        "the raised dot could be a point or a product",
    ),
    (
        re.compile(r"--.*|[-+]?[0-9]+-[0-9]+/[0-9]+[^0-9]*"),
        "a dash in it could be read in two ways. Write it as a decimal",
    ),
    (re.compile(r"[0-9.,]+ ?-"), "its minus sign comes last. Put it first"),
    (re.compile(r"\( ?[0-9.,]+ ?\)[^0-9]*"), "brackets could mean a minus sign. Write the number with its sign"),
)
_ROUNDING = 0.005  # what rounding to three figures can change
_MOST_MANGLED = 4  # signs in a unit; the search for each multiplies the work, and a lone sheet can ask for any unit
_SAME_METHOD = {"flexibility": "force", "stiffness": "displacement"}


def read_cell(typed: str, box: Box, unit: str = "", mark: DecimalMark = "") -> Entry:
    """`unit` is what the sheet's unit column holds, and `mark` the decimal mark that its other answers show."""
    if len(typed) > LONGEST and len(typed.strip()) > LONGEST:
        return Entry(f"{typed[:40]}…", "unreadable", note=f"It is longer than {LONGEST} characters.")
    text, is_stored, typed = _tidied(typed), isinstance(typed, Stored), typed.strip()
    if _NOTHING.fullmatch(text):
        return Entry(typed, "blank")
    try:
        if box.choices:
            return Entry(typed, "read", _choice(text, box.choices))
        text = _checked(_without_label(_checked(text), box))
        if not is_stored:
            text = with_points(text, mark)
        if box.symbolic:
            expression = _expression(text, box)
            return Entry(typed, "read", expression, _reading(expression))
        beside = _changed_unit(unit, box.unit)
        value = _last_step([_number(step.strip(), box, beside) for step in re.split("[=≈]", text)])
    except InputError as error:
        reason = str(error)
        return Entry(typed, "unreadable", note=f"{reason[:1].upper()}{reason[1:]}.")
    is_plain = not beside and text == typed and re.fullmatch(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?", text)
    return Entry(typed, "read", value, "" if is_plain else f"Read as {f'{value:.10g} {box.unit}'.strip()}.")


def _tidied(typed: str) -> str:
    text = clean(typed)
    if not text.isascii():
        text = "".join(map(_ordinary, text)).translate(_MARKS)
    if quoted := re.fullmatch(r'["“„$](.+)["”“$]', text):
        text = quoted[1]
    return re.sub(r"(?<=[0-9])[,;]$|(?<=[0-9][.,][0-9])([0-9]*)\.$", r"\1", text.removeprefix("'").strip())


def _ordinary(character: str) -> str:
    """The keyboard's own form of any dash, of any script's figure, and of wide or mathematical letters."""
    if unicodedata.category(character) == "Pd" or character == "−":
        return "-"
    if character.isdecimal():
        return str(int(character))
    form = unicodedata.decomposition(character).partition(" ")[0]
    if form == "<fraction>":
        return f" {unicodedata.normalize('NFKC', character)}"
    return unicodedata.normalize("NFKC", character) if form in ("<wide>", "<font>", "<square>") else character


def _checked(text: str) -> str:
    for pattern, reason in _FAULTS:
        if pattern.fullmatch(text):
            raise InputError(reason)
    return text


def _without_label(text: str, box: Box) -> str:
    """`M_AB = -85.94`, `=-1375/16` and `≈ 86` hold their values after the sign. So does `EIθB = 5`, for 5/EI."""
    label, *rest = re.split("[=≈~]|(?<=[^\\W\\d]) ?:", text, maxsplit=1)
    labels = ["", box.quantity, *(symbol + box.quantity for symbol in re.findall("/(E[IA])$", box.unit))]
    if rest and squeezed(label.replace("·", "")).casefold() in [squeezed(each).casefold() for each in labels]:
        return rest[0].strip()
    return text


def _last_step(values: list[float]) -> float:
    """`-1375/16 = -85.94` is one answer, worked out."""
    if not all(isclose(value, values[-1], rel_tol=_ROUNDING) for value in values):
        raise InputError("the two sides of its equals sign differ. Give one number")
    return values[-1]


def _changed_unit(unit: str, asked: str) -> str:
    """What the student put in the unit column; nothing if it is ours still, though an encoding has mangled it."""
    unit = _tidied(unit)
    if unit == asked or _NOTHING.fullmatch(unit):
        return ""
    if sum(not each.isascii() for each in asked) > _MOST_MANGLED:
        return unit
    mangled = "".join(re.escape(each) if each.isascii() else r"(?:[^ -~]{1,3}|[?_]|)" for each in asked)
    return "" if parse_measure(unit) is None and re.fullmatch(mangled, unit) else unit


def _number(text: str, box: Box, beside: str) -> float:
    text, direction = split_direction(text)
    beside, other = split_direction(beside)
    if direction and other and direction != other:
        raise InputError(f"'{direction}' and '{other}' disagree. Give only one of them")
    if text.casefold() in ("zero", "nil"):
        return 0.0
    if text.endswith("%") and not box.unit and box.kind != "count":
        return measured(text[:-1].strip(), "") / 100
    value = measured(text, box.unit, beside)
    if (direction or other) and value and is_reversed(text, direction or other, box):
        return -value
    return value + 0.0  # never -0


def _expression(text: str, box: Box) -> Expression:
    text, direction = split_direction(text, symbolic=True)
    if word := re.search("[a-z]{4,}", re.sub("|".join([*GREEK, "sqrt"]), " ", text)):
        raise InputError(f"'{word[0]}' is a word. Write a formula, such as wL^2/12")
    expression = parse(text.replace(" x ", "*"))
    return Unary("-", expression) if direction and is_reversed(text, direction, box) else expression


def _reading(expression: Expression) -> str:
    """Whether `L2` is a symbol or a power that has lost its raising depends on the question, which is not in sight."""
    flattened = sorted(name for name in names(expression) if re.fullmatch(r"[^\W\d_][2-5]", name))
    powers = listed([f"{name} for {name[0]}^{name[1]}" for name in flattened])
    proviso = f", with {powers} unless the question has such a symbol" if flattened else ""
    return f"Read as {_shown(expression)}{proviso}."


def _shown(expression: Expression) -> str:
    """With every sign and every bracket that matters, so that `WL²/64EI` shows as `W·L^2/(64·E·I)`."""
    return spelt_out(expression).replace("**", "^").replace("*", "·").replace("sqrt", "√")


def _choice(text: str, choices: tuple[str, ...]) -> str:
    fitting = [choice for choice in choices if folded(choice) == folded(text)]
    fitting = fitting or [choice for choice in choices if _gist(choice) == _gist(text)]
    if len(fitting) != 1:
        raise InputError(f"it is none of the choices. Write {listed(list(choices), 'or')}")
    return fitting[0]


def _gist(text: str) -> list[str]:
    words = re.findall(r"\w+", text.casefold())
    return [_SAME_METHOD.get(word, word) for word in words if word not in ("the", "method", "methods")]
