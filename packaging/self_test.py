"""Runs inside the bundle, and loads all that is otherwise loaded late or by name, which PyInstaller can miss."""

import ast
import sys
from importlib import import_module
from importlib.metadata import entry_points
from importlib.resources import files
from io import BytesIO
from pathlib import Path

IMPORTS = "imports.txt"  # every import statement of the product, those inside functions too


def self_test() -> int:
    statements = (Path(__file__).parent / IMPORTS).read_text("utf-8")
    exec(compile(ast.parse(statements), IMPORTS, "exec"), {})

    calendars = import_module("wrenchplan.editing.public_holidays")
    countries = import_module("holidays").list_supported_countries(include_aliases=False)
    days = sum(len(calendars.holidays_of(country, "", [2025])) for country in countries)
    pages = list(Path(str(files("wrenchplan_resources")), "manual").rglob("*.md"))
    print(f"{len(statements.splitlines())} imports, {days} holidays in {len(countries)} countries, {len(pages)} pages")
    found = {"the holidays": days, "the manual": pages, "charts": _draws(), "networkx": _walks(), "openpyxl": _reads()}
    found |= {"SQLite": _queries(), "the key ring": _has_key_rings()}
    if lacking := [name for name, is_there in found.items() if not is_there]:
        print(f"The bundle lacks {', '.join(lacking)}", file=sys.stderr)
    return len(lacking)


def _draws() -> bool:
    """matplotlib opens its settings and fonts only when it draws."""
    from PySide6.QtGui import QGuiApplication

    from wrenchplan_desktop.pictures.chart import Scale, Series, drawing, panels

    QGuiApplication(["wrenchplan", *(("-platform", "offscreen") if sys.platform == "linux" else ())])
    with drawing(200, 100, Scale("Across", 0, 1), Scale("Up", 0, 1), "Title") as chart:
        chart.add_stacks({"load": [1]}, [1], [])
    shapes = panels("", [Series("Key", "load")], [chart.picture]).shapes
    return {"Across", "Up", "Title", "Key"} <= {getattr(shape, "text", "") for shape in shapes}


def _queries() -> bool:
    with import_module("sqlalchemy").create_engine("sqlite://").connect() as connection:
        return bool(connection.exec_driver_sql("SELECT 7").scalar() == 7)


def _has_key_rings() -> bool:
    """Whether or not this computer runs one."""
    rings = [ring.load().__name__ for ring in entry_points(group="keyring.backends")]
    if sys.platform == "linux":
        import_module("secretstorage")
    return "keyring.backends.Windows" in rings


def _walks() -> bool:
    networkx = import_module("networkx")
    return len(networkx.find_cycle(networkx.DiGraph([(1, 2), (2, 1)]))) == 2


def _reads() -> bool:
    openpyxl, content = import_module("openpyxl"), BytesIO()
    (book := openpyxl.Workbook()).active["A1"] = 7
    book.save(content)
    return bool(openpyxl.load_workbook(content, read_only=True).active["A1"].value == 7)
