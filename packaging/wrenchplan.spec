# PyInstaller's recipe for the one-folder application. build_bundle.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)
import contents
from licences import write_licences
from self_test import IMPORTS

here, is_windows = Path(SPECPATH), sys.platform == "win32"
imports = Path(workpath) / IMPORTS
imports.write_text("\n".join(contents.import_statements()), "utf-8")

analysis = Analysis(
    [str(here / "launcher.py")],
    pathex=[SPECPATH],
    # Verbs, studies, their pages and the countries' holidays are imported by name.
    hiddenimports=[*(name for name, _ in contents.sources()), *collect_submodules("holidays"), "networkx", "openpyxl"]
    + collect_submodules("ortools", lambda name: name.startswith(("ortools.util", "ortools.sat", "ortools.linear_solver"))),
    datas=[
        *collect_data_files("wrenchplan_resources"),
        *collect_data_files("qtawesome", includes=["fonts"]),
        *collect_data_files("holidays", includes=["**/*.mo", "VERSION"]),
        *copy_metadata("wrenchplan", recursive=True),  # several ask for their own version
    ],
    binaries=collect_dynamic_libs("ortools") if is_windows else [],  # there it opens them by path
    hooksconfig={"matplotlib": {"backends": []}},
    excludes=contents.UNUSED_MODULES + contents.matplotlib_backends(),
    module_collection_mode=dict.fromkeys(contents.modules_with_source(), "pyz+py"),
)
# This hook would make a folder at every start, and have the fonts listed anew. The launcher names a lasting one.
analysis.scripts = [entry for entry in analysis.scripts if entry[0] != "pyi_rth_mplconfig"]
files = list(filter(contents.is_used, analysis.binaries + analysis.datas))
if sys.platform == "linux":
    files = contents.without_spare_libraries(files)

archive = PYZ(analysis.pure)
icon = str(here.parent / "resources/wrenchplan_resources/icons/wrenchplan.ico") if is_windows else None
# On Windows a program has a console or has none, so the verbs and the window each get their own.
consoles = {"wrenchplan": True, "wrenchplan-window": False} if is_windows else {"wrenchplan": True}
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
COLLECT(*programs, files, [(IMPORTS, str(imports), "DATA")], name="wrenchplan", upx=False)

bundled = [
    Path(source)
    for _, source, kind in files + analysis.pure + analysis.scripts
    if kind != "SYMLINK" and source not in (None, "-") and not Path(source).is_relative_to(workpath)
]
write_licences(bundled, Path(DISTPATH) / "wrenchplan" / "licences")
