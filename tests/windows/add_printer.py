"""Run by a Windows Python under Wine: adds a PostScript printer that writes to C:\\printed.ps."""

import ctypes
from ctypes.wintypes import DWORD, LPVOID, LPWSTR
from pathlib import Path

NAME, DESCRIPTION, PORT = "Workshop", Path("C:/workshop.ppd"), "C:\\printed.ps"
PAPERS = {"A4": (595, 842), "A3": (842, 1191)}


class Driver(ctypes.Structure):  # DRIVER_INFO_2W
    _fields_ = [("version", DWORD), *((name, LPWSTR) for name in ("name", "system", "path", "data", "settings"))]


class Printer(ctypes.Structure):  # PRINTER_INFO_2W
    _fields_ = [
        *((name, LPWSTR) for name in ("server", "name", "share", "port", "driver", "comment", "place")),
        ("mode", LPVOID),
        *((name, LPWSTR) for name in ("separator", "processor", "data_type", "parameters")),
        ("security", LPVOID),
        ("numbers", DWORD * 8),
    ]


if DESCRIPTION.exists():
    raise SystemExit
lines = ['*PPD-Adobe: "4.3"', f'*NickName: "{NAME}"', '*LanguageLevel: "2"', "*ColorDevice: True"]
lines += ["*DefaultResolution: 300dpi", "*TTRasterizer: Type42", "*DefaultPageSize: A4"]
for paper, (width, height) in PAPERS.items():
    lines += [
        f'*PageSize {paper}/{paper}: "<</PageSize[{width} {height}]>>setpagedevice"',
        f'*ImageableArea {paper}/{paper}: "12 12 {width - 12} {height - 12}"',
        f'*PaperDimension {paper}/{paper}: "{width} {height}"',
    ]
DESCRIPTION.write_text("\n".join(lines) + "\n", "ascii")

spooler = ctypes.WinDLL("winspool.drv", use_last_error=True)
driver = Driver(
    3, NAME, None, "C:\\windows\\system32\\wineps.drv", str(DESCRIPTION), "C:\\windows\\system32\\wineps.drv"
)
printer = Printer(name=NAME, port=PORT, driver=NAME, processor="WinPrint", data_type="RAW")
if not (
    spooler.AddPrinterDriverExW(None, 2, ctypes.byref(driver), 0x14)  # APD_COPY_ALL_FILES | APD_COPY_FROM_DIRECTORY
    and spooler.AddPrinterW(None, 2, ctypes.byref(printer))
    and spooler.SetDefaultPrinterW(NAME)
):
    raise ctypes.WinError(ctypes.get_last_error())
