"""The visitor's work in progress: reading it, changing it and computing it. Needs a request, but no page."""
