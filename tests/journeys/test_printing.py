from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from wrenchplan import example, schedule
from wrenchplan_desktop.pages.reports.options_form import OptionsForm
from wrenchplan_desktop.preferences import remember


def reports_page(planner, tmp_path):
    planner.open_plan(schedule(example("week"), time_limit=0).plan, tmp_path / "week.wplan")
    planner.press("Ctrl+P")
    return planner.window.reports_page


def test_the_preview_follows_the_settings_and_they_are_remembered(planner, tmp_path):
    page = reports_page(planner, tmp_path)
    count, picture = len(page.pages), page.preview.sheet.pixmap().toImage()
    QTest.keyClicks(page.form.paper, "A4")
    planner.settle()
    assert len(page.pages) > count
    assert page.preview.sheet.pixmap().toImage() != picture
    assert OptionsForm().options.paper == "A4"
    planner.press("Ctrl+F")
    planner.type("zebra\n")
    planner.wait_until(lambda: "no operation passes the filter" in page.preview.sheet.text())
    assert not page.print.isEnabled()


def test_a_column_that_older_settings_could_not_know_is_printed_until_it_is_unticked(planner):
    remember("printing gantt", '{"columns": ["Description", "Start"]}')
    form = OptionsForm()
    assert form.options.columns == ("Description", "Due", "Start")
    form.columns["Due"].setChecked(False)
    assert OptionsForm().options.columns == ("Description", "Start")


def test_with_no_printer_and_then_with_one(planner, tmp_path, monkeypatch):
    def choose_pages(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "tray.pdf"))
        dialog.printer().setFromTo(2, 2)
        return 1

    page = reports_page(planner, tmp_path)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    planner.use(page.print)
    assert "No printer was found" in planner.window.statusBar().text.text()
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Workshop"])
    monkeypatch.setattr(QPrintDialog, "exec", choose_pages)
    planner.use(page.print)
    (sheet,) = PdfReader(tmp_path / "tray.pdf").pages
    assert "Page 2 of" in " ".join(sheet.extract_text().split())


def test_a_file_that_cannot_be_written_is_named(planner, tmp_path):
    page = reports_page(planner, tmp_path)
    planner.will_choose(tmp_path / "gone" / "week.pdf")
    planner.use(page.save)
    said = planner.window.findChild(QMessageBox).text()
    assert "week.pdf" in said
    assert "folder" in said
