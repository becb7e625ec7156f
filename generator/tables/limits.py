"""How much we are willing to read. Each limit is far above real use."""

from ...solvers.errors import InputError

MB = 2**20
LARGEST_FILE = 64 * MB
LARGEST_WORKBOOK = 100 * MB  # unpacked
LARGEST_PAGE = 4 * MB  # a web page is slow to read
MOST_TAGS = 200_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 10_000_000
LONGEST_CELL = 1_000
MOST_ANSWERS = 5_000  # on one student's sheet
MOST_STUDENTS = 50_000
MOST_FILES = 100_000  # in one zip
MOST_UNPACKED = 2048 * MB  # from one zip
DEEPEST_ZIP = 4
# Honest files seldom pack to less than a hundredth. Those that do may together unpack to this much.
MOST_SWELLING = 32 * MB
_HONEST_RATIO = 100


class LimitError(InputError):
    """A file is past one of the limits."""


def is_swollen(packed: int, unpacked: int) -> bool:
    return unpacked > _HONEST_RATIO * packed
