"""The tables as the newest migration leaves them. Times are seconds since 1970; sizes are bytes.

Long values come last in a row, since SQLite reads through them to reach any column behind.
"""

from sqlalchemy import BigInteger, Column, Double, Integer, LargeBinary, MetaData, Table, Text

REVISION = "0001"

metadata = MetaData()

# Only private workspaces have a row: it holds what their quota and their expiry need.
workspaces = Table(
    "workspaces",
    metadata,
    Column("id", Text, primary_key=True),
    Column("size", BigInteger, nullable=False),
    Column("seen", Double, nullable=False),
)

drafts = Table(
    "drafts",
    metadata,
    Column("workspace", Text, primary_key=True),
    Column("desk", Text, primary_key=True),
    Column("model", Text, primary_key=True),
    Column("slot", Text, primary_key=True),  # "current", or any other name for earlier inputs
    Column("revision", Integer, nullable=False),
    Column("scenario_id", Text),
    Column("scenario_version", Integer),
    Column("changed", Double, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("upload_keys", Text, nullable=False),
    Column("inputs", Text, nullable=False),
)

scenarios = Table(
    "scenarios",
    metadata,
    Column("id", Text, primary_key=True),
    Column("workspace", Text, nullable=False, index=True),
    Column("analysis", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("version", Integer, nullable=False),
    Column("saved", Double, nullable=False),
    Column("deleted", Double),
    Column("size", BigInteger, nullable=False),
    Column("upload_keys", Text, nullable=False),
    Column("inputs", Text, nullable=False),
)

uploads = Table(
    "uploads",
    metadata,
    Column("workspace", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("received", Double, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("packed", LargeBinary, nullable=False),
)

secrets = Table(
    "secrets",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

logins = Table(
    "logins",
    metadata,
    Column("id", Text, primary_key=True),
    Column("expires", Double, nullable=False),
)

login_attempts = Table(
    "login_attempts",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("client", Text, nullable=False),
    Column("made", Double, nullable=False),
)
