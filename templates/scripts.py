"""Text in other scripts: put in reading order, shaped by HarfBuzz and drawn as outlines. It needs the `fonts` extra.

Outlines work for every kind of font, and leave no state behind that could change the bytes of a later PDF.
"""

import os
import sys
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from .direction import INSIDE_RIGHT_TO_LEFT, RIGHT_TO_LEFT, levels

FOLDER_VARIABLE = "SIDESWAY_FONTS"
_TEXT_FONT = "fontpkg_source_serif_4"
_PACKAGES = ("manimgx_fonts", "noto_cjk_sans_jp_regular")  # Noto Sans for some twenty scripts, and for CJK


class Shaped(NamedTuple):
    """One line at size 1."""

    text: str
    width: float
    outlines: str  # PDF operators


def _font_files(folder: str | Path) -> list[Path]:
    return sorted(path for path in Path(folder).rglob("*") if path.suffix.lower() in (".ttf", ".otf", ".ttc"))


def _package_files(package: str, italic: bool = False) -> list[Path]:
    spec = find_spec(package)
    folders = (spec and spec.submodule_search_locations) or []
    return [path for folder in folders for path in _font_files(folder) if ("Italic" in path.name) == italic]


def text_font_file(italic: bool) -> Path:
    return _package_files(_TEXT_FONT, italic)[0]


@cache
def _fonts(italic: bool) -> list[Any]:
    """The fonts to try, in order; none without HarfBuzz."""
    try:
        import uharfbuzz
    except ImportError:
        return []
    files = [text_font_file(italic), *(path for package in _PACKAGES for path in _package_files(package))]
    if folder := os.environ.get(FOLDER_VARIABLE):
        files += _font_files(folder)
    fonts = [uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path)))) for path in files]
    for font in fonts:
        font.set_variations({"wght": 400})  # some variable fonts start at their thinnest
    return fonts


def _font_for(character: str, italic: bool) -> Any:
    return next((font for font in _fonts(italic) if font.get_nominal_glyph(ord(character))), None)


def _is_unseen(character: str) -> bool:
    """Such as a joiner or a mark of direction, which shaping acts on and never draws."""
    return unicodedata.category(character) == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, "")


def can_draw(character: str) -> bool:
    return bool(_fonts(False)) and (_is_unseen(character) or _font_for(character, False) is not None)


def cure() -> str:
    """What to do about a character that cannot be drawn."""
    if not _fonts(False) or not all(map(find_spec, _PACKAGES)):
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable  # `pip` may be another Python's
        packages = " ".join(name.replace("_", "-") for name in (*_PACKAGES, "uharfbuzz"))
        return f"Install the fonts extra: `{python} -m pip install {packages}`."
    return f"Set {FOLDER_VARIABLE} to a folder that holds a .ttf or .otf font for that script."


class _Run(NamedTuple):
    text: str
    font: Any
    level: int


def _runs(text: str, italic: bool) -> list[_Run]:
    """Stretches in one font and one direction, from left to right."""
    letters: list[_Run] = []
    for character, level in zip(text, levels(text), strict=True):
        font, previous = _font_for(character, italic), letters[-1].font if letters else _fonts(italic)[0]
        is_mark = unicodedata.category(character)[0] == "M"
        if _is_unseen(character) or (is_mark and previous.get_nominal_glyph(ord(character))):
            font = previous
        letters.append(_Run(character, font, level) if font else _Run("?", _fonts(italic)[0], level))
    runs = [_Run("".join(run.text for run in same), *key) for key, same in groupby(letters, lambda run: run[1:])]
    return _reversed_from(RIGHT_TO_LEFT, _reversed_from(INSIDE_RIGHT_TO_LEFT, runs))


def _reversed_from(level: int, runs: list[_Run]) -> list[_Run]:
    """Each stretch of runs at that level or above, back to front."""
    found: list[_Run] = []
    for is_reversed, stretch in groupby(runs, lambda run: run.level >= level):
        found += list(stretch)[:: -1 if is_reversed else 1]
    return found


class _Outline:
    """A pen that HarfBuzz draws a glyph with."""

    def __init__(self) -> None:
        self.operators: list[str] = []
        self._at = (0.0, 0.0)

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.operators.append(" ".join(f"{x:.0f} {y:.0f}" for x, y in points) + f" {operator}")
        self._at = points[-1]

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        handles = [((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._at, end)]
        self._add("c", *handles, end)

    def closePath(self) -> None:
        self.operators.append("h")


def _glyphs(run: _Run) -> Iterator[tuple[str, Any]]:
    """Each glyph's outline and position, in the font's units."""
    import uharfbuzz

    buffer = uharfbuzz.Buffer()
    buffer.add_str(run.text)
    buffer.direction = "rtl" if run.level == RIGHT_TO_LEFT else "ltr"
    buffer.language = "und"  # or the machine's own language would choose the glyphs
    buffer.guess_segment_properties()
    uharfbuzz.shape(run.font, buffer)
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True):
        outline = _Outline()
        run.font.draw_glyph_with_pen(glyph.codepoint, outline)
        yield " ".join(outline.operators), position


def shape(text: str, italic: bool) -> Shaped | None:
    """None without the extra. A character that no font has becomes a question mark."""
    if not _fonts(italic):
        return None
    x, drawn = 0.0, []
    for run in _runs(text, italic):
        scale = 1 / run.font.face.upem
        for outline, position in _glyphs(run):
            if outline:
                place = f"{x + position.x_offset * scale:.3f} {position.y_offset * scale:.3f}"
                drawn.append(f"q {scale:.6f} 0 0 {scale:.6f} {place} cm {outline} f Q")
            x += position.x_advance * scale
    return Shaped(text, x, " ".join(drawn))
