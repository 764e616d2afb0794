"""Explains the selected work or, with none selected, what holds the whole plan back."""

import html
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFrame, QPushButton, QTextBrowser, QWidget

from wrenchplan.analysis.waiting import Cause, about_operation
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.insight import Insight, Insights
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.widgets.layouts import column_of

MOST_BOTTLENECKS, MOST_OPERATIONS = 8, 6

Section = tuple[str, list[Cause]]


class Explanation(NamedTuple):
    sections: list[Section]
    order: str = ""  # that is left out
    with_order: Plan | None = None


def explain(insight: Insight, keys: tuple[str, ...], flagged: Mapping[str, list[Problem]]) -> Explanation:
    overview = insight.overview
    tasks = [overview.backlog.tasks[key] for key in keys if key in overview.backlog.tasks]
    if not tasks:
        ranked = [Cause(f"{n}. {one.resource}: {one.describe()}.") for n, one in enumerate(insight.bottlenecks, 1)]
        critical = tuple(sorted(insight.floats.critical, key=overview.spans.__getitem__))
        chain = Cause(
            f"{counted(len(critical), 'operation')} with no float, or on the chain that sets the finish.", critical
        )
        advice = Cause("Select an operation to see why it starts when it does, or why it is left out.")
        return Explanation([("Bottlenecks", ranked[:MOST_BOTTLENECKS]), ("Critical work", [chain, advice])])
    left_out = [task for task in tasks if task.to_do and task.key not in overview.spans]
    is_one_order_out = (
        len(left_out) == sum(task.to_do for task in tasks) and len({task.order.id for task in left_out}) == 1
    )
    sections = []
    for task in left_out[:1] if is_one_order_out else tasks[:MOST_OPERATIONS]:
        problems = flagged.get(task.key, ())
        causes = [Cause(f"{one.severity.capitalize()}: {one.message}.", one.operations) for one in problems]
        causes += about_operation(overview.timeline, overview.spans, insight.floats, task.key)
        sections.append((f"{task.key} {task.operation.description}", causes))
    if not is_one_order_out:
        return Explanation(sections)
    from wrenchplan.scheduling.making_room import make_room

    order = left_out[0].order
    room = make_room(overview.backlog, order.id)
    blocked = f"{order.id} {order.description}", sections[0][1]
    return Explanation([blocked, ("To let it in", [Cause(room.sentence, room.leaving)])], order.id, room.plan)


class WhyPanel(QWidget):
    def __init__(self, document: Document, insights: Insights) -> None:
        super().__init__()
        self._document, self._insights, self._work = document, insights, Latest(document.jobs)
        self._explanation, self._causes = Explanation([]), list[Cause]()
        self.text, self.let_in = QTextBrowser(openLinks=False), QPushButton("Make room and schedule it")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.setAccessibleName("Explanation")
        self.text.document().setDocumentMargin(10)
        column_of(self.text, self.let_in, inside=self, stretching=self.text)
        self.text.anchorClicked.connect(self._select)
        self.let_in.clicked.connect(self._make_room)
        insights.changed.connect(self._renew)
        document.selection_changed.connect(self._renew)
        document.problems_changed.connect(self._add_problems)

    def _add_problems(self) -> None:
        """The checks end after the explanation, which need not be worked out again where they find nothing."""
        if any(key in self._document.findings.flagged for key in self._document.selection):
            self._renew()

    def _renew(self) -> None:
        insight, keys = self._insights.current, self._document.selection
        if self.isHidden():
            return
        has_schedule = bool(self._document.overview.spans or self._document.plan.schedule.reasons)
        self._show(
            Explanation([("", [Cause("Working it out…" if has_schedule else "Press F9 for a schedule to explain.")])])
        )

        def take(explanation: Explanation) -> None:
            if insight is self._insights.current and keys == self._document.selection:
                self._show(explanation)

        if insight and has_schedule:
            findings = self._document.findings
            flagged = findings.flagged if findings.plan is self._document.plan else {}
            self._work.ask(lambda: explain(insight, keys, flagged), take)

    def _show(self, explanation: Explanation) -> None:
        self._explanation, self._causes = explanation, []
        self.text.setHtml("".join(self._html(*section) for section in explanation.sections))
        self.let_in.setVisible(explanation.with_order is not None)

    def _html(self, heading: str, causes: Iterable[Cause]) -> str:
        parts = [f"<h4>{html.escape(heading)}</h4>"] if heading else []
        for cause in causes:
            link = f' <a href="{len(self._causes)}">Show</a>' if cause.operations else ""
            parts.append(f'<p style="margin: 5px 0">{html.escape(cause.sentence)}{link}</p>')
            self._causes.append(cause)
        return "".join(parts)

    def _select(self, link: QUrl) -> None:
        self._document.select(self._causes[int(link.toString())].operations)

    def _make_room(self) -> None:
        insight, (_, order, plan) = self._insights.current, self._explanation
        if plan and insight and insight.overview.plan is self._document.plan:
            self._document.change(f"Make room for {order}", plan)
