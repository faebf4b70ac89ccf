"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _key(*names: str) -> list[sa.Column]:
    return [sa.Column(name, sa.Text, primary_key=True) for name in names]


def _required(**types: type[sa.types.TypeEngine]) -> list[sa.Column]:
    return [sa.Column(name, kind, nullable=False) for name, kind in types.items()]


def upgrade() -> None:
    op.create_table("workspaces", *_key("id"), *_required(size=sa.BigInteger, seen=sa.Double))
    op.create_table(
        "drafts",
        *_key("workspace", "desk", "model", "slot"),
        *_required(revision=sa.Integer),
        sa.Column("scenario_id", sa.Text),
        sa.Column("scenario_version", sa.Integer),
        *_required(changed=sa.Double, size=sa.BigInteger, upload_keys=sa.Text, inputs=sa.Text),
    )
    op.create_table(
        "scenarios",
        *_key("id"),
        *_required(workspace=sa.Text, analysis=sa.Text, name=sa.Text, note=sa.Text),
        *_required(version=sa.Integer, saved=sa.Double),
        sa.Column("deleted", sa.Double),
        *_required(size=sa.BigInteger, upload_keys=sa.Text, inputs=sa.Text),
    )
    op.create_index("ix_scenarios_workspace", "scenarios", ["workspace"])
    op.create_table(
        "uploads",
        *_key("workspace", "key"),
        *_required(received=sa.Double, size=sa.BigInteger, packed=sa.LargeBinary),
    )
    op.create_table("secrets", *_key("name"), *_required(value=sa.Text))
    op.create_table("logins", *_key("id"), *_required(expires=sa.Double))
    op.create_table(
        "login_attempts",
        sa.Column("id", sa.Integer, primary_key=True),
        *_required(client=sa.Text, made=sa.Double),
    )
