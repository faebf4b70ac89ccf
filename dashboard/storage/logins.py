"""What every worker must agree on about access: the signing secret, logins and password attempts."""

from __future__ import annotations

import secrets
import time

from sqlalchemy import delete, insert, select

from dashboard.storage import schema
from dashboard.storage.database import Database
from dashboard.storage.schema import login_attempts, logins
from dashboard.storage.workspaces import DAY

LOGIN_SECONDS = 30 * DAY
ATTEMPT_WINDOW_SECONDS = 300
ATTEMPTS_PER_CLIENT = 5
ATTEMPTS_IN_ALL = 100


class Logins:
    def __init__(self, database: Database) -> None:
        self._database = database

    def secret(self) -> str:
        """Made at random on first use, and kept so that cookies outlive a restart."""
        query = select(schema.secrets.c.value).filter_by(name="cookies")
        with self._database.reading() as connection:
            if secret := connection.scalar(query):
                return secret
        with self._database.writing("logins") as connection:
            if not connection.scalar(query):
                connection.execute(insert(schema.secrets).values(name="cookies", value=secrets.token_hex(32)))
            return connection.execute(query).scalar_one()

    def attempt(self, client: str) -> float:
        """Counts a try at the password and gives 0, or refuses it and gives the seconds to wait.

        The try is counted before the password is looked at, so that guesses sent together gain nothing.
        """
        now = time.time()
        with self._database.writing("logins", durable=False) as connection:
            made = login_attempts.c.made
            connection.execute(delete(login_attempts).where(made <= now - ATTEMPT_WINDOW_SECONDS))
            recent = connection.execute(select(login_attempts).order_by(made)).all()
            own = [attempt for attempt in recent if attempt.client == client]
            for attempts, most in ((own, ATTEMPTS_PER_CLIENT), (recent, ATTEMPTS_IN_ALL)):
                if len(attempts) >= most:
                    return attempts[0].made + ATTEMPT_WINDOW_SECONDS - now
            connection.execute(insert(login_attempts).values(client=client, made=now))
        return 0

    def begin(self, client: str) -> str:
        """Starts a login for a client that gave the password, and gives its id."""
        id, now = secrets.token_hex(16), time.time()
        with self._database.writing("logins") as connection:
            connection.execute(delete(login_attempts).filter_by(client=client))
            connection.execute(delete(logins).where(logins.c.expires < now))
            connection.execute(insert(logins).values(id=id, expires=now + LOGIN_SECONDS))
        return id

    def is_current(self, id: str) -> bool:
        with self._database.reading() as connection:
            return (connection.scalar(select(logins.c.expires).filter_by(id=id)) or 0) > time.time()

    def end(self, id: str) -> None:
        with self._database.writing("logins") as connection:
            connection.execute(delete(logins).filter_by(id=id))
