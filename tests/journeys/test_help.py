from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

from wrenchplan.studies.catalogue import STUDIES
from wrenchplan_desktop.help import first_steps
from wrenchplan_desktop.help.manual import CONTENTS
from wrenchplan_desktop.help.viewer import PICTURE_WIDTH, HelpWindow


def heading_after_f1(planner):
    planner.press("F1")
    viewer = planner.window.findChild(HelpWindow)
    block = viewer.text.textCursor().block()
    assert viewer.isVisible()
    assert block.blockFormat().headingLevel()
    assert 0 <= viewer.text.cursorRect().top() < viewer.text.height()
    viewer.close()
    return block.text()


def test_f1_opens_the_manual_at_each_page_and_study(planner):
    assert heading_after_f1(planner) == "Your first week"
    planner.window.files.open_example("week")
    planner.settle()
    own = {"Start": "Your first week", "Studies": "Studies", "Week": "The week", "Reports": "Printing"}
    assert own.keys() <= {facts.name for facts in planner.window.side_bar.facts.values()}
    for page, facts in planner.window.side_bar.facts.items():
        planner.go_to(page)
        assert heading_after_f1(planner).startswith(own.get(facts.name, facts.name))
    page = planner.go_to(planner.window.studies_page)
    for name, study in STUDIES.items():
        page.turn_to(name)
        assert heading_after_f1(planner) == study.question


def test_links_and_the_way_back(planner):
    planner.press("F1")
    viewer = planner.window.findChild(HelpWindow)
    viewer.text.anchorClicked.emit(QUrl("../tasks/importing.md#merge-next-weeks-list"))
    assert viewer.text.textCursor().block().text() == "Merge next week's list"
    viewer.back.trigger()
    assert viewer.text.textCursor().block().text() == "Your first week"
    picture = viewer.text.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("../pictures/import.png"))
    assert picture.width() == PICTURE_WIDTH
    viewer.turn_to(CONTENTS)
    assert "Rules and goals" in viewer.text.toPlainText()


def test_tips_lead_to_a_first_schedule_and_then_stay_away(planner):
    window, tips = planner.window, planner.window.first_steps
    tips.begin()
    assert not tips.isVisible()
    planner.press("Ctrl+N")
    assert tips.text.text() == first_steps.NO_WORK
    window.files.open_example("shutdown")
    planner.settle()
    assert tips.text.text() == first_steps.NO_SCHEDULE
    planner.press("F9")
    assert (tips.isVisible(), tips.text.text()) == (True, first_steps.SCHEDULED)
    tips.begin()
    planner.press("Ctrl+Z")
    assert not tips.isVisible()
    tips.begin(again=True)
    planner.click(tips.buttons["No more tips"])
    planner.press("Ctrl+Y")
    assert not tips.isVisible()
