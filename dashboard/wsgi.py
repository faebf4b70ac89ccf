"""The entry point for a WSGI server: ``gunicorn dashboard.wsgi:server``."""

from dashboard.app import create_app, load_analyses

__all__ = ["server"]

server = create_app().server
load_analyses()
