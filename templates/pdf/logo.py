"""The instructor's picture, made ready for the corner of a page."""

from functools import lru_cache
from pathlib import Path

from reportlab.lib.utils import ImageReader

from ...solvers.errors import InputError
from .printer import Logo

_WIDTH, _HEIGHT = 120.0, 46.0  # at most, in points
_PIXELS = 4  # to a point: sharp in print, and quick to put into every paper


def read_logo(path: str) -> Logo:
    try:
        return _picture(path, Path(path).stat().st_mtime_ns)
    except (OSError, ValueError) as error:
        raise InputError(f"logo: cannot read '{path}' as a picture. Give the path of a PNG or JPEG file.") from error


@lru_cache(maxsize=4)
def _picture(path: str, modified: int) -> Logo:
    """`modified` is only part of the cache's key."""
    from PIL import Image, ImageOps

    try:
        with Image.open(path) as original:
            image = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValueError(path) from error
    image.thumbnail((int(_WIDTH * _PIXELS), int(_HEIGHT * _PIXELS)))
    reader = ImageReader(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB"))
    scale = min(_WIDTH / image.width, _HEIGHT / image.height)
    return Logo(reader, image.width * scale, image.height * scale)
