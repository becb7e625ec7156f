"""The practice site's entry point for any WSGI server: `sidesway.app.wsgi:application`."""

import os

from .practice.site import create_app

__all__ = ["application"]

application = create_app(os.environ.get("SIDESWAY_ASSIGNMENT"))
