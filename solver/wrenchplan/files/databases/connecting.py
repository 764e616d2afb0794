"""A connection that keeps to its time, can be stopped, and fails only with a PlanError that holds no password."""

import socket
import sqlite3
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from sqlalchemy import Connection, Engine, NullPool, create_engine, exc, make_url

from wrenchplan.files.databases.addresses import Address
from wrenchplan.files.databases.passwords import VARIABLE, password_for
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import Watch, unwatched
from wrenchplan.model.size_limits import MOST_CELL_BYTES
from wrenchplan.model.source import TIME_OUT

_SECONDS_TO_CONNECT = 15
_SECONDS_FOR_A_LOCK = 5  # SQLite cannot be interrupted while it waits for one
_PULSE = 0.1


class Server(NamedTuple):
    driver: str
    package: str
    read_only: str  # the first statement of a transaction that cannot write
    connect_time_out: str


_MYSQL = Server("pymysql", "PyMySQL", "START TRANSACTION READ ONLY", "connect_timeout")
SERVERS = {
    "postgresql": Server(
        "psycopg",
        "psycopg[binary]",
        "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
        "connect_timeout",
    ),
    "mysql": _MYSQL,
    "mariadb": _MYSQL,
    "mssql": Server("pyodbc", "pyodbc", "", "timeout"),
    "oracle": Server("oracledb", "oracledb", "SET TRANSACTION READ ONLY", "tcp_connect_timeout"),
}


@contextmanager
def connected(
    address: Address, *, writes: bool = False, seconds: float = TIME_OUT, watch: Watch = unwatched
) -> Iterator[Connection]:
    """One transaction. It is committed only if it `writes` and the block ends well.

    `watch` is called with 0 ten times a second, also from another thread. What it raises ends the running statement.
    """
    password = None if address.file else password_for(address.url)
    guard, connection = _Guard(address, seconds, watch), None
    try:
        connection = guard.waited_for(_engine(address, password, writes, seconds).connect)
        with guard.over(connection):
            if address.file:
                connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
            elif not writes and (server := SERVERS.get(address.dialect)) and server.read_only:
                connection.exec_driver_sql(server.read_only)
            if connection.dialect.driver == "psycopg":
                _read_infinity_as_no_date(connection.connection.driver_connection)
            yield connection
            guard.check()
            if writes:
                connection.commit()
    except Exception as error:
        driver_error = connection.dialect.loaded_dbapi.Error if connection else Exception
        if guard.reason:
            raise guard.reason from None
        if isinstance(error, PlanError) or not isinstance(error, exc.SQLAlchemyError | driver_error):
            raise
        if getattr(getattr(error, "orig", error), "sqlite_errorname", "") == "SQLITE_INTERRUPT":
            raise KeyboardInterrupt from None  # the driver has swallowed it
        raise _failure(address, error, password, connection is not None) from None
    finally:
        if connection:
            with suppress(Exception):  # closing rolls back, and so does a server that has lost us
                connection.close()


def _engine(address: Address, password: str | None, writes: bool, seconds: float) -> Engine:
    if file := address.file:
        if not writes and not file.exists():
            raise PlanError.about_file(address, "missing-file", "there is no such file")
        return create_engine("sqlite://", creator=lambda: _sqlite(file, writes, seconds), poolclass=NullPool)
    url, server, arguments = make_url(address.url).set(password=password), SERVERS.get(address.dialect), {}
    if server and "+" not in url.drivername:
        url = url.set(drivername=f"{address.dialect}+{server.driver}")
    is_usual = server is not None and url.get_driver_name() == server.driver
    if server and is_usual:
        arguments[server.connect_time_out] = _SECONDS_TO_CONNECT
    try:
        return create_engine(url, poolclass=NullPool, hide_parameters=True, connect_args=arguments)
    except exc.NoSuchModuleError:
        message = f'"{url.drivername}" is not a known kind of database; there are sqlite, {", ".join(SERVERS)}'
        raise PlanError.about_file(address, "bad-address", message) from None
    except ImportError as error:
        package = server.package if server and is_usual else error.name or url.get_driver_name()
        cure = f'install it with: "{sys.executable}" -m pip install "{package}"'
        if getattr(sys, "frozen", False):
            cure = f'install Wrenchplan with Python, and then the driver with: python -m pip install "{package}"'
        raise PlanError.about_file(address, "no-driver", f"the driver for this database is missing; {cure}") from None


def _sqlite(file: Path, writes: bool, seconds: float) -> sqlite3.Connection:
    path = file.as_posix()  # not `as_uri`, which makes a host of a Windows share
    connection = sqlite3.connect(
        f"file://{'/' * (path[0] != '/')}{quote(path, safe='/:')}?mode={'rwc' if writes else 'ro'}",
        timeout=min(seconds, _SECONDS_FOR_A_LOCK),
        isolation_level=None,
        check_same_thread=False,
        uri=True,
    )
    connection.set_progress_handler(lambda: 0, 100_000)  # lets Python see Ctrl+C
    if not writes:  # a file that is opened to read may still attach others, and VACUUM INTO them
        connection.set_authorizer(lambda action, *_: sqlite3.SQLITE_DENY * (action == sqlite3.SQLITE_ATTACH))
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MOST_CELL_BYTES)
    return connection


def _read_infinity_as_no_date(driver: Any) -> None:
    """PostgreSQL's date for never, which Python lacks, would fail the whole query."""
    for name in ("date", "timestamp", "timestamptz"):
        usual = driver.adapters.get_loader(driver.adapters.types[name].oid, 0)

        class Loader(import_module("psycopg.adapt").Loader):  # type: ignore[misc]
            def __init__(self, oid: int, context: Any = None, usual: Any = usual) -> None:
                self._load = usual(oid, context).load

            def load(self, data: bytes) -> Any:
                return None if data[-8:] == b"infinity" else self._load(data)

        driver.adapters.register_loader(name, Loader)


def _failure(address: Address, error: Exception, password: str | None, was_connected: bool) -> PlanError:
    """In the driver's own words, without the statement and its values."""
    cause = getattr(error, "orig", None) or error
    said = str(cause)
    for spelling in (password, quote(password, safe="")) if password else ():
        said = said.replace(spelling, "***")
    said = said.strip().partition("\n")[0][:400] or type(cause).__name__
    if not was_connected and any(word in str(cause).lower() for word in ("password", "login failed", "access denied")):
        message = f"the database refuses the user or the password ({said}); give it in the window or in {VARIABLE}"
        return PlanError.about_file(address, "bad-password", message)
    if not was_connected:
        return PlanError.about_file(address, "cannot-connect", f"the database cannot be reached: {said}")
    if getattr(error, "connection_invalidated", False):
        return PlanError.about_file(address, "connection-lost", f"the connection was lost: {said}")
    if getattr(cause, "sqlstate", "") == "42501" or any(word in said for word in ("denied", "readonly", "ORA-01031")):
        return PlanError.about_file(address, "no-permission", f"the database does not permit this: {said}")
    return PlanError.about_file(address, "database-error", f"the database answers: {said}")


class _Guard:
    """Ends the work when its time is up, or when it is called off."""

    def __init__(self, address: Address, seconds: float, watch: Watch) -> None:
        self._address, self._seconds, self._watch = address, seconds, watch
        self._end = time.monotonic() + seconds
        self.reason: Exception | None = None

    def _is_over(self) -> bool:
        if not self.reason and time.monotonic() > self._end:
            message = f"the database did not finish within the time-out of {self._seconds:g} s"
            self.reason = PlanError.about_file(self._address, "time-out", message)
        try:
            self._watch(0)
        except Exception as stop:
            self.reason = self.reason or stop
        return self.reason is not None

    def check(self) -> None:
        if self._is_over() and self.reason:
            raise self.reason

    def waited_for(self, connect: Callable[[], Connection]) -> Connection:
        """No driver can be interrupted while it connects, so that is left behind on a thread."""
        future = Future[Connection]()

        def run() -> None:
            try:
                future.set_result(connect())
            except Exception as error:
                future.set_exception(error)

        self.check()
        threading.Thread(target=run, daemon=True).start()
        try:
            while not wait([future], _PULSE).done:
                self.check()
        except BaseException:
            future.add_done_callback(lambda late: None if late.exception() else late.result().close())
            raise
        return future.result()

    @contextmanager
    def over(self, connection: Connection) -> Iterator[None]:
        driver, done = connection.connection.driver_connection, threading.Event()
        if connection.dialect.driver == "pyodbc" and driver:  # which can cancel only a cursor
            driver.timeout = max(1, round(self._seconds))

        def keep_watch() -> None:
            while not done.wait(_PULSE):
                if self._is_over():
                    _interrupt(driver)

        thread = threading.Thread(target=keep_watch, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()


def _interrupt(driver: Any) -> None:
    """Where the server does not answer even that, the line is cut."""
    with suppress(Exception):
        if hasattr(driver, "cancel_safe"):
            driver.cancel_safe(timeout=2)
        else:
            (getattr(driver, "interrupt", None) or driver.cancel)()
        return
    with suppress(Exception):
        line = getattr(driver, "_sock", driver)  # PyMySQL's
        with socket.fromfd(line.fileno(), socket.AF_INET, socket.SOCK_STREAM) as copy:
            copy.shutdown(socket.SHUT_RDWR)
