"""New, open, save and recover: nothing here may lose the planner's work."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from wrenchplan.files.databases.addresses import is_database
from wrenchplan.files.examples import example
from wrenchplan.files.formats import ANY_ENDING, WPLAN, load
from wrenchplan.files.importing import Incoming, Lists, read_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.temporary_files import clear_abandoned
from wrenchplan.model.plan import Plan, new_plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.words import counted, day_words
from wrenchplan_desktop.document.autosave import Autosave, Leftover, leftovers
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.file_guard import FileGuard, Stamp, stamp_of
from wrenchplan_desktop.document.jobs import Job, Latest
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.importing.importer import Importer, last_mapping
from wrenchplan_desktop.preferences import add_recent_file, remember, remembered
from wrenchplan_desktop.widgets.plain_text import message_box
from wrenchplan_desktop.window.save_dialog import ask_where, finish_typing, say_not_written

Button = QMessageBox.StandardButton
Then = Callable[[], object]


def _offer(one: Leftover) -> str:
    kept = f'kept your changes to "{one.name}" as of {day_words(one.written)} {one.written:%H:%M}.'
    if one.elsewhere:
        return f"Wrenchplan {one.elsewhere} {kept} It may still be running there."
    return f"Wrenchplan ended unexpectedly, and {kept}"


class PlanFiles(QObject):
    said = Signal(str)
    example_chosen = Signal(str)
    database_chosen = Signal(Path, bool)  # and whether it is to be merged
    failed = Signal(str, object)  # a heading, and the problems
    warned = Signal(str, object)  # a notice, and its answers

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, document.jobs
        self._guard: FileGuard | None = None
        self._warned_of: Stamp = None
        self._notices, self._lock_checks = Latest(self._jobs), Latest(self._jobs)
        self._elsewhere = ""  # what the planner was last told of others who have the file
        self._saves: list[Then] = []  # the one that runs, and those that wait for it
        self.autosave, self.importer = Autosave(document), Importer(window, document, self._open_imported)
        self.autosave.failed.connect(lambda text: self.warned.emit(text, {}))
        self.autosave.lock_timer.timeout.connect(self._hold_lock)

    def new(self) -> None:
        self.after_keeping_changes(lambda: self._open("a new plan", lambda: new_plan(date.today()), None))

    def choose_and_open(self, merges: bool = False) -> None:
        kinds = f"Workbooks, lists and plans ({ANY_ENDING});;Backups (*{WPLAN.writes}.bak);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Merge" if merges else "Open", remembered("folder"), kinds)
        if name:
            self.open(Path(name), merges=merges)

    def open(self, *paths: Path, merges: bool = False) -> None:
        """Lists go through the import wizard together. Of other files, the first is taken."""
        finish_typing(self._window)
        name = paths[0].name

        def work(job: Job) -> tuple[FileGuard, ImportMapping, list[Incoming], Lists] | None:
            if len(paths) == 1 and is_database(paths[0]):
                return None
            guard, mapping = FileGuard(paths[0]), last_mapping()
            return guard, mapping, *read_files(paths, mapping, job.watch)

        def take(found: tuple[FileGuard, ImportMapping, list[Incoming], Lists] | None) -> None:
            if not found:
                self.database_chosen.emit(paths[0], merges)
                return
            guard, mapping, plans, lists = found
            if job.cancel.is_set():
                self.said.emit(f"{name} was not opened.")
            elif len(paths) > 1 and plans:
                self._document.refuse("Only lists can be opened together. Open one plan, and then merge the others.")
            elif not plans:
                self.importer.ask_about(paths, lists, mapping, merges)
            elif merges:
                self.importer.merge(plans[0], name)
            else:
                self.after_keeping_changes(lambda: self._open(name, lambda: plans[0].plan, guard))

        job = self._jobs.start(f"Opening {name}", work, take, partial(self._refuse, name), stoppable=True)

    def _open_imported(self, plan: Plan, path: Path) -> None:
        if path.parent.name or not plan.source:  # a database on a server is in no folder
            remember("folder", str(path.absolute().parent))
        named = replace(plan, settings=replace(plan.settings, name=path.stem))
        self.after_keeping_changes(lambda: self._open(path.name, lambda: named, None, is_saved=False))

    def _refuse(self, name: str, error: PlanError) -> None:
        self.failed.emit(f"{name} could not be opened.", error.problems)

    def open_example(self, name: str) -> None:
        self.example_chosen.emit(name)
        self.after_keeping_changes(lambda: self._open(f"the example {name}", lambda: example(name), None))

    def offer_recovery(self, of_any_plan: bool = True, besides: Leftover | None = None) -> None:
        """In one notice with what stands against saving, as a second notice would hide the first."""
        guard = self._guard

        def look() -> tuple[list[Leftover], str, str]:
            others = (one for one in leftovers() if not (besides and one.copy == besides.copy))
            found = [one for one in others if of_any_plan or (guard and one.is_of(guard.path))]
            return (found, guard.open_elsewhere(), guard.objection()) if guard else (found, "", "")

        def tell(found: list[Leftover], elsewhere: str, objection: str) -> None:
            self._elsewhere = elsewhere
            sentences, answers = [objection], dict[str, Then]()
            if found:
                one = found[0]
                sentences.insert(0, _offer(one))
                answers = {"Rec&over": lambda: self._recover(one), "&Discard": lambda: discard(one)}
            if elsewhere and elsewhere == objection:
                answers["Ta&ke it over"] = lambda: self._hold_lock(takes_over=True)
            if found or objection:
                self.warned.emit(" ".join(sentences).strip(), answers)

        def discard(one: Leftover) -> None:
            self._jobs.start("", lambda _: one.discard(), lambda _: self.offer_recovery(of_any_plan))

        self._notices.ask(look, lambda seen: tell(*seen) if guard is self._guard else None)

    def _hold_lock(self, takes_over: bool = False) -> None:
        """A laptop that has slept may find that somebody else has the file now."""

        def tell(elsewhere: str) -> None:
            if takes_over or (elsewhere and elsewhere != self._elsewhere):
                self.offer_recovery(of_any_plan=False)
            elif self._elsewhere and not elsewhere and guard:
                self.said.emit(f"{guard.path.name} is no longer open elsewhere.")
            self._elsewhere = elsewhere

        if guard := self._guard:
            self._lock_checks.ask(lambda: guard.open_elsewhere(takes_over), tell)

    def _recover(self, leftover: Leftover) -> None:
        self.after_keeping_changes(
            lambda: self._open(leftover.name, lambda: load(leftover.copy), None, leftover, is_saved=False)
        )

    def _open(
        self,
        name: str,
        read: Callable[[], Plan],
        guard: FileGuard | None,
        leftover: Leftover | None = None,
        is_saved: bool = True,
    ) -> None:
        replaced = self._document.plan

        def work(_: object) -> tuple[FileGuard | None, Overview]:
            own = FileGuard(leftover.original) if leftover and leftover.original else guard
            if own and leftover and own.stamp and own.stamp[0] / 1e9 > leftover.written.timestamp():
                own.stamp = (0, 0)  # it was saved by somebody else since the crash
            if own:
                clear_abandoned(own.path.resolve().parent)
            return own, Overview(read())

        def take(opened: tuple[FileGuard | None, Overview]) -> None:
            finish_typing(self._window)  # or what was typed meanwhile would land in the new plan
            if job.cancel.is_set():
                self.said.emit(f"{name} was not opened.")
            elif self._document.plan is replaced:
                self._take_opened(*opened, leftover, is_saved)
            else:
                self.after_keeping_changes(lambda: self._take_opened(*opened, leftover, is_saved))

        job = self._jobs.start(f"Opening {name}", work, take, partial(self._refuse, name), stoppable=True)

    def _take_opened(
        self, guard: FileGuard | None, overview: Overview, leftover: Leftover | None, is_saved: bool
    ) -> None:
        self._use(guard)
        self._document.open(overview, guard.path if guard else None, is_saved)
        if leftover:
            self.autosave.take_over(leftover)
        is_first = self._document.opening == 1 and not leftover  # the notice went with the start page
        self.offer_recovery(of_any_plan=is_first, besides=leftover)
        plan = overview.plan
        size = f"{counted(len(plan.orders), 'order')} with {counted(len(plan.operations), 'operation')}."
        self.said.emit(size if plan.orders else "")

    def _use(self, guard: FileGuard | None) -> None:
        if self._guard and self._guard is not guard:
            self._guard.release()
        self._guard = guard
        if guard:
            add_recent_file(guard.path)
            remember("folder", str(guard.path.absolute().parent))

    def look_for_changes_on_disk(self) -> None:
        def tell(stamp: Stamp) -> None:
            if guard and guard is self._guard and not self._saves and stamp not in (None, guard.stamp, self._warned_of):
                self._warned_of = stamp
                self.warned.emit(
                    f"{guard.path.name} has been changed on disk.", {"&Open it again": lambda: self.open(guard.path)}
                )

        if (guard := self._guard) and not self._saves:
            self._jobs.start("", lambda _: stamp_of(guard.path), tell)

    def after_keeping_changes(self, then: Then) -> None:
        """Goes on at once where nothing would be lost, and else once the planner has saved or given up the changes."""
        finish_typing(self._window)
        if not self._document.is_modified:
            then()
            return
        box = message_box(self._window, QMessageBox.Icon.Question, f'Save the changes to "{self._document.name}"?')
        box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
        box.setDefaultButton(Button.Save)
        answer = box.exec()
        if answer == Button.Save:
            self.save(then)
        elif answer == Button.Discard:
            then()

    def save(self, then: Then | None = None) -> None:
        """A workbook that was opened is never written over: it may hold things that a plan does not."""
        finish_typing(self._window)
        if self._guard and self._guard.path.suffix.lower() == WPLAN.writes:
            self._save(self._guard, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        if chosen := ask_where(self._window, self._document, "Save", "", [(WPLAN.name, WPLAN.writes)]):
            self._save(self._guard if self._guard and self._guard.path == chosen[0] else FileGuard(chosen[0]), then)

    def _save(self, guard: FileGuard, then: Then | None, regardless: bool = False) -> None:
        plan, opening = self._document.plan, self._document.opening

        def work(_: object) -> str:
            if not (objection := "" if regardless else guard.objection()):
                guard.save(plan)
            return objection

        def done(objection: str) -> None:
            if objection:
                self._ask_to_overwrite(objection, guard, then)
            elif opening == self._document.opening:
                self._use(guard)
                self._document.mark_saved(plan, guard.path)
                self.said.emit(f"Saved as {guard.path.name}.")
                if then:
                    self.after_keeping_changes(then)

        def start_next() -> None:
            del self._saves[0]
            for start in self._saves[:1]:
                start()

        def refused(error: PlanError) -> None:
            say_not_written(self._window, error)

        self._saves.append(lambda: self._jobs.start(f"Saving {guard.path.name}", work, done, refused, ended=start_next))
        if len(self._saves) == 1:
            self._saves[0]()

    def _ask_to_overwrite(self, objection: str, guard: FileGuard, then: Then | None) -> None:
        box = message_box(self._window, QMessageBox.Icon.Warning, f"{objection} Save over it all the same?")
        box.setStandardButtons(Button.Yes | Button.No | Button.Cancel)
        box.button(Button.No).setText("Save under another name…")
        box.setDefaultButton(Button.No)
        answer = box.exec()
        if answer == Button.Yes:
            self._save(guard, then, regardless=True)
        elif answer == Button.No:
            self.save_as(then)

    def close(self) -> None:
        self._use(None)
        self.autosave.close()
