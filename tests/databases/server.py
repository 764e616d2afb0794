"""A real PostgreSQL in a temporary folder, on a free loopback port, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import count
from pathlib import Path

OWNER = "planner"  # needs no password; every other user does
ACCESS = f"host all {OWNER} 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"


def programs():
    """The folder of the server's programs. Debian keeps them off the PATH."""
    debians = Path("/usr/lib/postgresql").glob("*/bin/pg_ctl") if os.name == "posix" else ()  # Wine sees them too
    found = [shutil.which("pg_ctl"), *sorted(debians, reverse=True)]
    return next((Path(one).parent for one in found if one), None)


def is_available():
    return bool(programs() and find_spec("psycopg"))


class Server:
    def __init__(self, folder):
        self.folder, self._numbers, self._account = folder, count(1), {}
        if os.name == "posix" and os.geteuid() == 0:  # PostgreSQL refuses to run as root
            import pwd

            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            self._account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self._run("initdb", f"--username={OWNER}", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
        (folder / "data" / "pg_hba.conf").write_text(ACCESS)
        with (folder / "data" / "postgresql.conf").open("a") as settings:
            settings.write(f"port={self.port}\nlisten_addresses='127.0.0.1'\nunix_socket_directories=''\nfsync=off\n")

    def _run(self, program, *arguments, check=True):
        command = [programs() / program, "--pgdata", self.folder / "data", *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, **self._account)
        assert not (check and done.returncode), done.stdout + done.stderr

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log")

    def stop(self):
        """With no warning to its clients, as in a power cut."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate", check=False)

    def address(self, database, user=OWNER):
        return f"postgresql+psycopg://{user}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = f"plant{next(self._numbers)}"
        run_sql(self.address("postgres"), f"CREATE DATABASE {name}")
        return self.address(name)


@contextmanager
def running_server():
    with tempfile.TemporaryDirectory(prefix="wrenchplan-postgresql-") as folder:
        server = Server(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()


def run_sql(address, *statements):
    """Commits each, as someone else at the plant would. Returns the rows of the last."""
    from sqlalchemy import NullPool, create_engine

    with create_engine(address, poolclass=NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
        for statement in statements:
            result = connection.execution_options(no_parameters=True).exec_driver_sql(statement)
        return [tuple(row) for row in result] if result.returns_rows else []
