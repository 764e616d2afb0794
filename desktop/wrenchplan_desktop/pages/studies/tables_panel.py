"""A study of several tables. One that is about the plan waits to be asked; any other follows its tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from PySide6.QtWidgets import QTabWidget

from wrenchplan.editing.scenarios import with_scenario
from wrenchplan.files.examples import example
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.words import as_sentence
from wrenchplan.schema.columns import Column, Table
from wrenchplan.schema.matrix import sheets_of, with_sheets
from wrenchplan.schema.study_tables import STUDY_SETTINGS
from wrenchplan.studies.catalogue import Study
from wrenchplan.studies.listing import StudySettings, settings_with
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.view import CellNote
from wrenchplan_desktop.pages.studies.list_editor import ListEditor, ListModel, SettingsModel
from wrenchplan_desktop.pages.studies.matrix_editor import MatrixEditor
from wrenchplan_desktop.pages.studies.matrix_model import Form
from wrenchplan_desktop.pages.studies.panel import LEAST_FOR_TABLES, StudyPanel
from wrenchplan_desktop.pictures.studies import drawings_of
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.layouts import column_of

ADVICE = "Type in the last row to add one, or paste from Excel. Point at a heading to learn what goes below it."


class TablesPanel(StudyPanel):
    purpose = ""
    forms: Sequence[Table | Form] = ()
    settings: Sequence[Column] = ()
    tab_names: ClassVar[Mapping[str, str]] = {}  # where a sheet's name says too little
    filling = ""  # the words on its button, where the tables can be filled from the plan
    fewest_orders = 0  # above 0, they are picked before filling
    applying = ""  # the words on its button, where the answer can be applied

    def __init__(self, document: Document, study: Study) -> None:
        super().__init__(document, study)
        self.tabs, self._is_begun = QTabWidget(documentMode=True), study.is_of_the_plan
        self.editors: dict[str, ListEditor | MatrixEditor] = {}
        for form in self.forms:
            editor = ListEditor(ListModel(document, form)) if isinstance(form, Table) else MatrixEditor(document, form)
            self.editors[form.sheet] = editor
            self.tabs.addTab(editor, self.tab_names.get(form.sheet, form.sheet))
        left = [self.tabs]
        if self.settings:
            self.editors[STUDY_SETTINGS.sheet] = settings = ListEditor(SettingsModel(document, self.settings))
            settings.horizontalHeader().hide()
            settings.setFixedHeight(len(self.settings) * settings.verticalHeader().defaultSectionSize() + 8)
            left.insert(0, settings)  # type: ignore[arg-type]
        self.work_out = action(self, "Work it out  F5", self._work_out, "", "F5")
        self.work_out.setVisible(study.is_of_the_plan)
        self.bar.add(self.work_out).setObjectName("main")
        self.bar.add_stretch()
        ways = [action(self, self.filling, self._fill, "playlist-check")] if self.filling else []
        self.fill = next(iter(ways), None)
        to_example = "Open the example" if study.is_of_the_plan else "Use the example's tables"
        self.use_example = action(self, to_example, self._use_example)
        self.begin = action(self, "Begin with empty tables", self._begin)
        for one in (*ways, self.use_example):
            self.bar.add(one)
        self.result.apply.setText(self.applying)
        self.result.apply.setVisible(bool(self.applying))
        self.result.hide_steps()
        note = CellNote("", *self.editors.values())
        self.lay_out(column_of(*left), note, self.purpose, [*ways, self.begin, self.use_example])
        self.tabs.currentChanged.connect(self._advise)

    def wanted_widths(self) -> tuple[int, int]:
        tables, answer = super().wanted_widths()
        if any(isinstance(form, Form) and self.is_used(form.sheet) for form in self.forms):
            return tables, answer
        lists = (one for sheet, one in self.editors.items() if isinstance(one, ListEditor) and self.is_used(sheet))
        least, digit = max((one.wanted_width() for one in lists), default=0), self.fontMetrics().horizontalAdvance("0")
        return max(least + 3 * digit, self.tabs.tabBar().sizeHint().width(), LEAST_FOR_TABLES * digit), answer

    def apply(self) -> None:
        """Most answers have nothing to apply."""

    def is_used(self, sheet: str) -> bool:
        """Where there are several ways in."""
        return True

    def refresh(self) -> None:
        plan = self.document.plan
        for editor in self.editors.values():
            editor.reload()
        for n, form in enumerate(self.forms):
            self.tabs.setTabVisible(n, self.is_used(form.sheet))
        is_filled = any(sheets_of(plan, form.sheet) for form in self.forms if self.is_used(form.sheet))
        self.stack.setCurrentIndex(is_filled or self._is_begun)
        self._advise()
        own = [sheets_of(plan, name) for name in self.editors]
        is_waiting = self.study.is_of_the_plan or not is_filled
        if self.follow(plan if self.study.is_of_the_plan else own, not is_waiting):
            self._mark(())
            if is_waiting:
                hint = ["Press F5 to work it out."] if self.study.is_of_the_plan else []
                self.result.show_words(self.study.question, [self.purpose, *hint])

    def _advise(self) -> None:
        form = self.forms[self.tabs.currentIndex()]
        self.note.advise((form.advice if isinstance(form, Form) else ADVICE) if self.stack.currentIndex() else "")

    def _work_out(self) -> None:
        for editor in self.editors.values():
            editor.finish_typing()
        self.turn_to_answer()
        self.result.outdate()
        self.result.show_words("Working it out…", ["Stop, or Esc, keeps the best so far."])
        self.runner.ask(self.choices)

    def _mark(self, problems: Sequence[Problem]) -> None:
        for editor in self.editors.values():
            editor.table.show_problems(problems)

    def show_answer(self) -> None:
        self._mark(self.answer.warnings)
        self.result.show_answer(self.answer, 1)
        self.result.apply.setEnabled(self.can_apply())

    def can_apply(self) -> bool:
        return bool(self.answer.plan is not None if self.study.gives_plan else self.answer.found)

    def draw(self) -> None:
        self.result.draw(drawings_of(self.study, self.answer), self.answer.tables[0])

    def refuse(self, problems: tuple[Problem, ...]) -> None:
        super().refuse(problems)
        self._mark(problems)

    def go_to_problem(self, problem: Problem) -> None:
        name = next((name for name in self.editors if name.casefold() == problem.place.sheet.casefold()), None)
        if name is None:
            self.document.pointed_at.emit(problem)
            return
        editor = self.editors[name]
        self.turn_to_tables()
        if name != STUDY_SETTINGS.sheet:
            self.tabs.setCurrentWidget(editor)
        editor.go_to_place(problem.place)
        editor.setFocus()

    def open_as_scenario(self, name: str, make: Callable[[], Plan]) -> None:
        def take(scenario: Plan) -> None:
            done = f'You now work on the scenario "{name}". The Week page compares and switches them.'
            self.change("Open a scenario", lambda plan: with_scenario(plan, name, scenario), done)

        self.document.jobs.start("Making the scenario", lambda _: make(), take)

    def _begin(self) -> None:
        self._is_begun = True
        matrices = (form for form in self.forms if isinstance(form, Form) and self.is_used(form.sheet))
        if sheets := [OtherSheet.of(form.sheet, form.blank) for form in matrices]:
            self.document.attempt("Begin a table", lambda plan: with_sheets(plan, *sheets))
        self.refresh()

    def _fill(self) -> None:
        if self.fewest_orders:
            self.pick_orders(lambda picker: self.fill_from(picker.keys), self.fewest_orders)
        else:
            self.fill_from(())

    def fill_from(self, keys: Sequence[str]) -> None:
        plan = self.document.plan
        (self.turn_to_tables if self.study.is_of_the_plan else self.turn_to_answer)()
        self.document.jobs.start(
            "Filling the tables",
            lambda _: self.study.filled(plan, keys),
            lambda sheets: self.replace_tables("Fill from the plan", lambda now: with_sheets(now, *sheets)),
            lambda error: self.document.refuse(as_sentence(error.problems[0].message)),
        )

    def _use_example(self) -> None:
        if self.study.is_of_the_plan:
            self.document.example_wanted.emit(self.study.name)
        else:
            self.replace_tables("Use the example's tables", self.with_example)

    def with_example(self, plan: Plan) -> Plan:
        """The other studies' settings stay."""
        shown = example(self.study.name)
        wanted = {form.sheet for form in self.forms if self.takes_example(form.sheet)}
        lines = StudySettings(shown, []).lines
        values = {one.heading: lines[one.heading]["Value"] for one in self.settings if one.heading in lines}
        sheets = [sheet for sheet in shown.other_sheets if sheet.name in wanted]
        return with_sheets(plan, *sheets, *([settings_with(plan, values)] if values else []))

    def takes_example(self, sheet: str) -> bool:
        return self.is_used(sheet)
