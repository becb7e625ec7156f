"""`sidesway solve`."""

import json
import shutil
from pathlib import Path
from typing import Annotated, Any

import typer

from ...solvers import solving
from ...solvers.errors import InputError, located
from ...solvers.hand.calculation import METHODS, calculate, check_method
from ...solvers.model import Structure
from ...solvers.reading import exactly
from ...solvers.working import Working
from ..console import BAD_INPUT, complain, say, warn


def solve(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Structure files (TOML).")],
    method: Annotated[
        str | None, typer.Option(metavar="M", help=f"Show the working by one method: {', '.join(METHODS)}.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one line of JSON for each file.")] = False,
    exact: Annotated[bool, typer.Option("--exact", help="Give fractions and surds in place of decimals.")] = False,
    pdf: Annotated[Path | None, typer.Option(metavar="OUT", help="Write the worked solutions to this PDF.")] = None,
    letter: Annotated[bool, typer.Option("--letter", help="Use Letter paper for the PDF in place of A4.")] = False,
) -> None:
    """Solve beams, frames and trusses.

    Without --method, each is solved by both stiffness and flexibility, which must agree.
    """
    if method is not None:
        check_method(method)
    worked, failed = [], False
    for file in files:
        try:
            structure = Structure.read(file)
            with located(file):
                structure = exactly(structure) if exact else structure
                working = _working(structure, method or "stiffness") if pdf or (method and not as_json) else None
                say(_json(file, structure, method, exact) if as_json else _text(file, structure, method, working))
        except InputError as error:
            complain(str(error))
            failed = True
            continue
        for assumed in structure.assumptions:
            warn(f"{file}: {assumed} is taken to be positive.")
        if working:
            worked.append((Path(file).stem, structure, working))
    if pdf and worked:
        from ...generator.storage import write_bytes
        from ...templates.pdf.papers import working_pdf

        write_bytes(pdf, working_pdf(worked, "Letter" if letter else "A4"))
    if failed:
        raise typer.Exit(BAD_INPUT)


def _working(structure: Structure, method: str) -> Working:
    from ...solvers.worked import worked_solution

    return worked_solution(calculate(structure, method))


def _json(file: str, structure: Structure, method: str | None, exact: bool) -> str:
    found: dict[str, Any] = dict(solving.solve(structure, method, exact=exact))
    line = {"file": file, "Ds": found.pop("Ds"), "Dk": found.pop("Dk")}
    symbolic = {name for name, value in found.items() if getattr(value, "free_symbols", None)}
    line["values"] = {name: float(value) + 0.0 for name, value in found.items() if name not in symbolic}
    if exact or symbolic:
        line["exact"] = {name: str(value) for name, value in found.items() if exact or name in symbolic}
    return json.dumps(line)


def _text(file: str, structure: Structure, method: str | None, working: Working | None) -> str:
    from ...templates.results import result_blocks
    from ...templates.terminal import blocks_text, working_text

    width = min(shutil.get_terminal_size().columns, 120)
    tables = blocks_text(result_blocks(solving.verified(structure)), width)
    if method and working:
        return f"{file}\n\n{working_text(working, width)}\n\n{tables}\n"
    return f"{file}: solved by stiffness and by flexibility, which agree.\n\n{tables}\n"
