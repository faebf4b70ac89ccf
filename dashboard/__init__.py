"""Everything that touches a person, a file or a database. Only the command and ``wsgi:server`` are public."""

__all__: list[str] = []
