"""Who may use the server, and whose work they see."""

from dashboard.access.configuration import Mode, url_prefix
from dashboard.access.gate import current_mode, current_visitor, install

__all__ = ["Mode", "current_mode", "current_visitor", "install", "url_prefix"]
