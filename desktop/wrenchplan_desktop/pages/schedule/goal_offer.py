"""Offers the goal Workable to a weekly plan that was made without it, until the planner has answered."""

import hashlib

from wrenchplan.editing.cells import with_settings
from wrenchplan.model.records import Goal
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.preferences import remember_among, remembered
from wrenchplan_desktop.widgets.notice_bar import NoticeBar

OFFER = (
    "This plan fills every hour, even if that scatters a job over the week. "
    "The goal Workable keeps each job together, and cuts downtime."
)
KEY, MOST_REMEMBERED = "goal chosen for", 500


class GoalOffer(NoticeBar):
    """The answer is kept with the preferences, so that "Keep" does not change the plan."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._is_answered = document, True
        document.opened.connect(self._offer)
        document.changed.connect(self._follow_goal)
        document.saved.connect(self._follow_name)

    @property
    def _applies(self) -> bool:
        plan = self._document.plan
        return plan.goal is Goal.PRIORITY and plan.settings.end is not None

    @property
    def _mark(self) -> str:
        path = self._document.path
        return hashlib.sha256(ascii(str(path.absolute()) if path else self._document.name).encode()).hexdigest()[:12]

    def _offer(self) -> None:
        self._is_answered = not self._applies or self._mark in remembered(KEY).split()
        self.tell(OFFER, {"Switch to Workable": self._switch, "Keep Priority": self._answered}, closes=False)
        self.setVisible(not self._is_answered and bool(self._document.plan.orders))

    def _follow_goal(self) -> None:
        if not self._is_answered and not self._applies:
            self._answered()

    def _follow_name(self) -> None:
        if self._is_answered and self._applies:
            remember_among(KEY, self._mark, MOST_REMEMBERED)

    def _switch(self) -> None:
        self._document.attempt("Change the goal", lambda plan: with_settings(plan, {"Goal": Goal.WORKABLE}))
        self._document.said.emit("The goal is now Workable. Ctrl+F9 schedules afresh with it.")

    def _answered(self) -> None:
        self._is_answered = True
        self.hide()
        remember_among(KEY, self._mark, MOST_REMEMBERED)
