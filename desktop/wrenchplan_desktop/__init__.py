"""The Qt application. It holds no planning logic."""

import ctypes
import sys

if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
    from PySide6.QtGui import QGuiApplication

    # Wine 8 lacks the desktop's settings, and Qt aborts when it asks for them.
    QGuiApplication.setDesktopSettingsAware(False)
