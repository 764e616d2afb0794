"""The side of a study that shows its answer: in words, as pictures and as tables."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QScrollArea, QSpinBox, QTabWidget, QToolButton, QVBoxLayout, QWidget

from wrenchplan.model.problems import Problem, tally
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import number
from wrenchplan.studies.answer import Answer
from wrenchplan.studies.catalogue import Study
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.icons import wear_icon
from wrenchplan_desktop.pictures.studies import Drawings
from wrenchplan_desktop.pictures.view import PictureView
from wrenchplan_desktop.printing.job import StudyResult
from wrenchplan_desktop.widgets.actions import ToolBar, action
from wrenchplan_desktop.widgets.layouts import column_of
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.window.exports import export_results, save_view

MOST_LINES = 4
LOW = 26  # lines of text: in a pane that is lower, the picture needs the room of the sentences
IN_WORDS = "In words"


class ResultPane(QWidget):
    stepped = Signal()
    said = Signal(str, list)  # the headline and the sentences
    clicked = Signal(object)  # a shape's target
    problem_chosen = Signal(object)

    def __init__(self, document: Document, study: Study, apply: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._study, self._work = document, study, dict[str, Latest]()
        self._answer: Answer | None = None
        self._problems: Sequence[Problem] = ()
        self.pictures: dict[str, PictureView] = {}
        self.tables: dict[str, ResultsTable] = {}
        self.headline, self.sentences = label(size=1.2, bold=True, wrap=True), label(wrap=True)
        self.sentences.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.all_sentences, self._in_words = label(wrap=True), QScrollArea(self, widgetResizable=True)
        self._in_words.hide()  # until it has a tab
        self.all_sentences.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.all_sentences.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.all_sentences.setMargin(12)
        self._in_words.setWidget(self.all_sentences)
        self._in_words.setFrameShape(QScrollArea.Shape.NoFrame)
        self._views: dict[str, QWidget] = {}
        self._said: Sequence[str] = ()
        self.tabs, self.step, words = QTabWidget(documentMode=True), QSpinBox(minimum=1), QWidget()
        self.step.setWrapping(True)
        self.step.setAccessibleName("Which of the listed answers")
        self.step.valueChanged.connect(self.stepped)
        layout = QVBoxLayout(words)
        layout.setContentsMargins(12, 4, 10, 6)
        layout.addWidget(self.headline)
        layout.addWidget(self.sentences)
        self.apply = action(self, "Apply to the plan…", apply)
        self.previous = action(self, "Previous answer", self.step.stepDown, "chevron-left", "Alt+Left")
        self.next = action(self, "Next answer", self.step.stepUp, "chevron-right", "Alt+Right")
        self.save_picture = action(self, "This picture (PNG, SVG, PDF)…", self._save_picture, "image-outline")
        self.save_tables = action(self, "The result to Excel…", self._save_tables, "microsoft-excel")
        self.print = action(self, "Print", self._print, "printer-outline")
        self._drawings: Drawings = {}
        self.exports = QMenu(self)
        self.exports.addActions([self.save_picture, self.save_tables])
        column_of(self._tool_bar(), words, self.tabs, inside=self)

    def _tool_bar(self) -> ToolBar:
        bar, export = ToolBar(), QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        export.setText("Export")
        export.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        export.setMenu(self.exports)
        wear_icon(export, "export-variant")
        bar.add(self.apply).setObjectName("main")
        bar.add(self.previous, with_text=False)
        self._step_place = bar.addWidget(self.step)
        bar.add(self.next, with_text=False)
        bar.add_stretch()
        bar.addWidget(export)
        bar.add(self.print)
        return bar

    def hide_steps(self) -> None:
        for one in (self.previous, self._step_place, self.next):
            one.setVisible(False)

    def show_words(self, headline: str, sentences: Sequence[str]) -> None:
        """In place of an answer."""
        self._answer, self._problems = None, ()
        self._say(headline, sentences, 0)
        self._fill_tabs({}, [])

    def outdate(self) -> None:
        """What is shown stays, so that nothing flickers, but it can no longer be applied."""
        for one in (self.apply, self.save_picture, self.save_tables, self.print):
            one.setEnabled(False)

    def show_answer(self, answer: Answer, steps: int) -> None:
        self._answer = answer
        self._say(answer.headline, answer.words, steps)
        self.apply.setEnabled(answer.found)
        self.save_tables.setEnabled(True)
        self.print.setEnabled(True)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._answer, self._problems = None, problems
        self._say(f"{tally(problems)} to mend first", ["Click one to go to its cell."], 0)
        table = ResultTable("Errors", ("Where", "What"), [(str(one.place), one.message) for one in problems])
        self._fill_tabs({}, [table])

    def _say(self, headline: str, sentences: Sequence[str], steps: int) -> None:
        self.headline.setText(headline)
        self.said.emit(headline, list(sentences))
        self._said = sentences
        self.all_sentences.setText("\n\n".join(sentences))
        self._arrange()
        self.step.blockSignals(True)
        self.step.setMaximum(max(1, steps))
        self.step.setValue(1)
        self.step.setSuffix(f" of {number(max(1, steps))}")
        self.step.blockSignals(False)
        for one in (self.previous, self.step, self.next):
            one.setEnabled(steps > 1)

    def draw(self, drawings: Drawings, first: ResultTable, without: Collection[str] = ()) -> None:
        """Beside them stand the answer's tables, of which the `first` is for the step that is shown."""
        self._answer = self._answer and replace(self._answer, tables=[first, *self._answer.tables[1:]])
        self._drawings = drawings
        tables = [one for one in self._answer.tables if one.rows and one.title not in without] if self._answer else []
        self._fill_tabs(drawings, tables)

    def _fill_tabs(self, pictures: Drawings, tables: Sequence[ResultTable]) -> None:
        views: dict[str, QWidget] = {}
        for name, draw in pictures.items():
            if name not in self.pictures:
                self.pictures[name], self._work[name] = PictureView(name), Latest(self._document.jobs)
                self.pictures[name].clicked.connect(self.clicked)
            self.pictures[name].draw_to_fit(self._work[name], draw)
            views[name] = self.pictures[name]
        for table in (table for table in tables if table.title not in views):
            if table.title not in self.tables:
                self.tables[table.title] = ResultsTable(table.title)
                self.tables[table.title].clicked.connect(lambda index: self._choose_problem(index.row()))
            self.tables[table.title].set_table(table)
            views[table.title] = self.tables[table.title]
        self._views = views
        self._arrange()
        self.save_picture.setEnabled(bool(pictures))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _arrange(self) -> None:
        """Sentences that have no room above the tabs get a tab of their own."""
        room = 0 if self._answer and self.height() < LOW * self.fontMetrics().lineSpacing() else MOST_LINES
        hidden = len(self._said) - room
        rest = [f"… and {number(hidden)} more, under {IN_WORDS}"] if hidden > 0 else []
        self.sentences.setText("\n".join([*self._said[:room], *rest]))
        self.sentences.setVisible(bool(room and self._said))
        views = self._views | ({IN_WORDS: self._in_words} if hidden > 0 and self._views else {})
        if list(views) != [self.tabs.tabText(n) for n in range(self.tabs.count())]:
            current = self.tabs.currentWidget()
            self.tabs.clear()
            for name, view in views.items():
                self.tabs.addTab(view, name)
            self.tabs.setCurrentIndex(max(0, self.tabs.indexOf(current)))

    def _choose_problem(self, row: int) -> None:
        if not self._answer:
            self.problem_chosen.emit(self._problems[row])

    def _save_picture(self) -> None:
        views = (one for one in (self.tabs.currentWidget(), *self._views.values()) if isinstance(one, PictureView))
        save_view(next(views), self._document, self._study.name)

    def _print(self) -> None:
        if self._answer:
            self._document.print_wanted.emit(StudyResult(self._study, self._answer, self._drawings))

    def _save_tables(self) -> None:
        if self._answer:
            export_results(self, self._document, self._study.name, self._answer.sheets())
