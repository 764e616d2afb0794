import pytest
from PySide6.QtCore import QSettings

from tests.journeys.planner import Planner
from wrenchplan.model.region import Region, use_region
from wrenchplan.scheduling.compilation import cache
from wrenchplan_desktop import theme
from wrenchplan_desktop.window.main_window import MainWindow


@pytest.fixture
def planner(qtbot, qapp, tmp_path, monkeypatch):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(cache, "is_complete", lambda: True)  # F9 goes the same way, whatever this computer has compiled
    qapp.setStyle("Fusion")
    theme.apply_theme("Light")
    with theme.styled_afterwards():
        window = MainWindow()
    window.resize(1366, 740)
    window.show()
    qtbot.waitUntil(window.isActiveWindow)
    yield Planner(window, qtbot, monkeypatch)
    window.close_without_asking()
    window.deleteLater()
    qtbot.wait(1)


@pytest.fixture(autouse=True)
def plain_region_again():
    yield
    use_region(Region())
