"""Refresh: reads the plan's database again, merges what has changed, and says what it did."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from wrenchplan.editing.merging import Change, Merge, Sort
from wrenchplan.files.databases.addresses import address_of
from wrenchplan.files.databases.sources import saved_mapping
from wrenchplan.files.importing import Incoming, import_files
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.progress import Watch
from wrenchplan.model.results import ResultTable
from wrenchplan.model.source import Source
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.tables import ORDERS
from wrenchplan_desktop.databases.known_sources import is_known, mark_known
from wrenchplan_desktop.databases.refresh_dialog import RefreshDialog
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job
from wrenchplan_desktop.importing.merge_dialog import MOST_NOTES, WORDS, MergeDialog
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.notice_bar import NoticeBar
from wrenchplan_desktop.widgets.plain_text import label
from wrenchplan_desktop.widgets.results_table import ResultsTable
from wrenchplan_desktop.window.save_dialog import finish_typing

ASKED = (Sort.CONFLICT, Sort.JOIN)  # only the planner can know
NOT_TAKEN = {Sort.CONFLICT: "Yours is kept", Sort.MISSING: "No longer there", Sort.DELETED: "No longer there"}


class Refreshed(NamedTuple):
    plan: Plan
    summary: str
    table: ResultTable
    taken: list[Change]
    missing: list[Change]


def read_again(source: Source, watch: Watch) -> Incoming:
    incoming = import_files([source], saved_mapping(source), watch)[0]
    watch(1)
    return incoming


def refreshed(merge: Merge, taken: Collection[Change]) -> Refreshed:
    told = [one for one in merge.changes if one in taken or one.sort in NOT_TAKEN]
    place = {sort: n for n, sort in enumerate(Sort)}
    rows = [
        (
            WORDS[one.sort][0].replace("file", "database") if one in taken else NOT_TAKEN[one.sort],
            one.name,
            *map(as_text, (merge.description_of(one), one.table.sheet, one.heading, one.ours)),
            "" if one.sort is Sort.MISSING else as_text(one.theirs),
        )
        for one in sorted(told, key=lambda one: place[one.sort])
    ]
    headings = ("What", "Name", "Description", "Sheet", "Column", "In the plan before", "In the database")
    missing = [one for one in told if one.sort is Sort.MISSING and one not in taken]
    done = [one for one in told if one in taken]
    plan, summary = merge.applied(done), _summary(done, missing)
    known = {one.name for one in merge.plan.resources}
    if trades := [one.name for one in plan.resources if one.name not in known and one.capacity is None]:
        summary += f" Under Resources, give the head count of what is new: {listed(trades)}."
    return Refreshed(plan, summary, ResultTable("", headings, rows), done, missing)


def _summary(done: Collection[Change], missing: Collection[Change]) -> str:
    of_orders = Counter(one.sort for one in done if one.table is ORDERS)
    new, closed = of_orders[Sort.NEW], of_orders[Sort.CLOSED]
    new_orders = {one.name for one in done if one.table is ORDERS and one.sort is Sort.NEW}
    steps = sum(one.sort is Sort.NEW and "/" in one.name and one.name.rpartition("/")[0] in new_orders for one in done)
    beside = sum(one.sort is Sort.OTHER_COLUMN for one in done)  # such as the dates that we published ourselves
    others = len(done) - new - closed - steps - beside
    parts = ((new, "new order"), (closed, "closed order"), (others, "other change" if new or closed else "change"))
    said = ", ".join(counted(count, noun) for count, noun in parts if count)
    said = f"Refreshed: {said or 'nothing new for the schedule'}."
    orders = sum(one.table is ORDERS for one in missing)
    kinds = ((orders, "order"), (len(missing) - orders, "operation"))
    gone = " and ".join(counted(count, noun) for count, noun in kinds if count)
    return said + (f" No longer in the database, but still open here: {gone}." if gone else "")


class Refresher(QObject):
    changed = Signal()
    failed = Signal(str, object)  # a heading, and the problems

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self.notice = window, document, NoticeBar()
        self.job: Job | None = None
        document.opened.connect(self._stop)
        document.changed.connect(self.notice.hide)  # what it offers holds only for the plan as it was refreshed

    def _stop(self) -> None:
        if self.job:
            self.job.cancel.set()

    def refresh(self) -> None:
        finish_typing(self._window)
        document, opening = self._document, self._document.opening
        if self.job or not document.plan.source:
            return
        try:
            source = replace(document.plan.source, address=address_of(document.plan.source.address).url)
        except PlanError as error:
            self._tell_failure(error)
            return

        def refused(error: PlanError) -> None:
            if document.opening != opening:
                return
            if error.problems[0].code in ("bad-password", "no-driver", "missing-file"):
                self._ask(source, error)
            else:
                self._tell_failure(error)

        def ended() -> None:
            self.job = None
            self.changed.emit()

        if is_known(source):
            self.job = document.jobs.start(
                "Refreshing from the database",
                lambda job: read_again(source, job.watch),
                lambda incoming: self._merge(incoming, opening),
                refused,
                stoppable=True,
                ended=ended,
            )
            self.changed.emit()
        else:
            self._ask(source, None)

    def _tell_failure(self, error: PlanError) -> None:
        self.failed.emit("The plan could not be refreshed, and is as it was.", error.problems)

    def _ask(self, source: Source, error: PlanError | None) -> None:
        def take(incoming: Incoming) -> None:
            self._merge(incoming, opening, dialog.caution)

        opening = self._document.opening
        dialog = RefreshDialog(self._window, self._document.jobs, source, read_again, is_new=error is None)
        dialog.was_read.connect(take)
        dialog.open()
        if error:
            dialog.show_refusal(error)

    def _merge(self, incoming: Incoming, opening: int, caution: str = "") -> None:
        """With the plan as it is by now. If that is edited meanwhile, it is compared again."""
        document, plan = self._document, self._document.plan

        def compare(_: Job) -> tuple[Merge, Refreshed | None]:
            merge = Merge(plan, incoming)
            if any(one.sort in ASKED for one in merge.changes):
                return merge, None
            return merge, refreshed(merge, {one for one in merge.changes if one.is_proposed})

        def take(merge: Merge, done: Refreshed | None) -> None:
            finish_typing(self._window)
            if document.plan is not plan:
                self._merge(incoming, opening, caution)
            elif done:
                document.change("Refresh", done.plan)
                self._tell(merge, done, caution)
            else:
                dialog = MergeDialog(self._window, merge, "the database's changes", None, "database", ASKED)
                dialog.accepted.connect(lambda: apply(merge, dialog.taken))
                dialog.open()

        def apply(merge: Merge, taken: set[Change]) -> None:
            document.jobs.start("Merging", lambda _: refreshed(merge, taken), lambda done: take(merge, done))

        if incoming.plan.source:
            mark_known(incoming.plan.source)
        if document.opening == opening:
            document.jobs.start("Comparing the database with the plan", compare, lambda found: take(*found))

    def _tell(self, merge: Merge, done: Refreshed, caution: str) -> None:
        answers = (
            {"Show the chan&ges": lambda: Report(self._window, merge, done).open()}
            if done.table.rows or merge.notes
            else {}
        )
        if done.missing:
            answers["Mark as D&one"] = lambda: self._close(merge, done)
        notes = f"{counted(len(merge.notes), 'thing')} could not be taken." if merge.notes else ""
        self.notice.tell(" ".join(filter(None, (done.summary, notes, caution))), answers)
        matters = any(one.sort is not Sort.OTHER_COLUMN for one in done.taken)
        self._document.said.emit(self._document.f9_hint if matters else "")

    def _close(self, merge: Merge, done: Refreshed) -> None:
        document, plan = self._document, self._document.plan

        def take(closed: Plan) -> None:
            if document.plan is plan:
                document.change("Mark missing work Done", closed)
                document.said.emit(f"Marked Done: {number(len(done.missing))}. {document.f9_hint}")
            else:
                document.refuse("Nothing was marked Done, as the plan was changed meanwhile.")

        def work(_: Job) -> Plan:
            taken = {*done.taken, *done.missing}
            return merge.applied([one for one in merge.changes if one in taken])

        document.jobs.start("Merging", work, take)


class Report(Dialog):
    def __init__(self, parent: QWidget, merge: Merge, done: Refreshed) -> None:
        super().__init__(parent, "What the refresh did", QSize(1100, 520))
        self.table, buttons = ResultsTable("Changes"), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.table.set_table(done.table)
        words = [f"{done.summary} Undo takes it all back.", *map(str, merge.notes[:MOST_NOTES])]
        layout = QVBoxLayout(self)
        for widget in (label("\n".join(words), wrap=True), self.table, buttons):
            layout.addWidget(widget, widget is self.table)
        buttons.rejected.connect(self.reject)
