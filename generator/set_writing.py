"""Writing a set's record. Its files change together or not at all; everything else can be made again from them."""

from collections.abc import Iterable, Iterator, Mapping

from .set_format import EXAM, KEY, KEY_COLUMNS, MANIFEST, MARKERS_KEY, VARIANTS, Manifest, key_rows, read_variant
from .sets import ProblemSet
from .storage import Batch
from .tables.writing import CsvWriter


def stored_lines(problem_set: ProblemSet, instead: Mapping[str, list[bytes]] | None = None) -> Iterator[bytes]:
    """Every student's lines, byte for byte, except those given `instead`."""
    for student in problem_set.students:
        yield from (instead or {}).get(student.student_id) or problem_set.lines(student.student_id)


def write_variants(batch: Batch, lines: Iterable[bytes]) -> None:
    """variants.jsonl, and the key that follows from it."""
    with batch.open(VARIANTS) as variants, batch.open(KEY) as key:
        table = CsvWriter(key, KEY_COLUMNS)
        for line in lines:
            variants.write(line)
            table.write(key_rows(read_variant(line)))


def write_manifest(batch: Batch, manifest: Manifest) -> None:
    with batch.open(MANIFEST) as file:
        file.write(manifest.to_bytes())


def remove_exam(batch: Batch) -> None:
    """The files for the whole class are out of date as soon as anyone's paper is."""
    batch.remove(EXAM)
    batch.remove(MARKERS_KEY)
