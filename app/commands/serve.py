"""`sidesway serve`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from ...solvers.errors import InputError
from ..console import say, warn

_CONNECTIONS = 480  # Windows cannot watch more than 512


def serve(
    assignment: Annotated[
        Path | None, typer.Argument(metavar="ASSIGNMENT", help="Also offer this assignment's kinds of problem.")
    ] = None,
    host: Annotated[str, typer.Option(help="Use 0.0.0.0 to let other machines in.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
) -> None:
    """Start the practice site, with endless new problems and instant feedback."""
    import logging

    from waitress.server import create_server

    from ..practice.exercise import repetition_warnings
    from ..practice.pages import LARGEST_SHEET
    from ..practice.site import create_app

    site = create_app(assignment)
    for warning in repetition_warnings(site.config["TOPICS"]):
        warn(warning)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal
    try:
        server = create_server(
            site, host=host, port=port, connection_limit=_CONNECTIONS, max_request_body_size=8 * LARGEST_SHEET
        )
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error).rstrip(".")
        raise InputError(f"cannot listen on {host}, port {port}: {reason}. Try another --port or --host.") from None
    port = getattr(server, "effective_port", port)
    say(f"Practice is open at http://{f'[{host}]' if ':' in host else host}:{port}/ (Ctrl-C stops it)")
    with suppress(KeyboardInterrupt):
        server.run()
