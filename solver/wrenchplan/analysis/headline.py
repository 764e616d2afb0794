"""How workable a schedule is, in the same words for the window, the command line, Excel and paper."""

from wrenchplan.model.figures import TeamFigures, Workability
from wrenchplan.model.records import Cell
from wrenchplan.model.words import counted, listed, number


def headline(found: Workability) -> str:
    """What a planner must know first. Empty where nothing is urgent or due."""
    not_ready = len(found.urgent_not_ready)
    troubles = (
        (len(found.urgent_left_out) - not_ready, "urgent ", "does not fit", "do not fit"),
        (not_ready, "urgent ", "is not ready", "are not ready"),
        (len(found.late_orders), "", "is late", "are late"),
    )
    parts: list[str] = []
    for count, kind, one, several in troubles:
        if count:
            subject = number(count) if parts and not kind else counted(count, f"{kind}order")
            parts.append(f"{subject} {one if count == 1 else several}")
    if parts:
        overdue = f" ({number(len(found.overdue_orders))} since before Start)" if found.overdue_orders else ""
        return "; ".join(parts) + overdue
    if found.urgent_orders:
        return "All urgent work is in" + (", and nothing is late" if found.due_orders else "")
    return "Nothing is late" if found.due_orders else ""


def left_out_words(found: Workability) -> str:
    """The orders of the headline that have no bar, for where there is nothing to click on."""
    due = [order for order in found.due_left_out if order not in found.urgent_left_out]
    kinds = (("Urgent", found.urgent_left_out), ("Due", due))
    return " ".join(f"{kind} and left out: {listed(orders)}." for kind, orders in kinds if orders)


def figure_words(found: Workability) -> list[str]:
    """The figures behind the headline, as short phrases, without those that the plan has no use for."""
    due, overdue = found.due_orders - len(found.overdue_orders), len(found.overdue_orders)
    phrases = (
        f"{number(found.waiting_hours)} h of waiting within jobs" if found.waiting_hours else "no waiting within jobs",
        found.stops and f"{number(found.downtime_hours)} h of downtime in {counted(found.stops, 'stop')}",
        found.priority_1_finish_hours and f"priority 1 done after {number(found.priority_1_finish_hours)} h on average",
        due and f"{number(found.on_time_orders)} of {counted(due, 'due order')} on time",
        overdue and f"{number(overdue)} overdue before Start",
        *(_team_words(found.teams) if found.teams else ()),
    )
    return [str(phrase) for phrase in phrases if phrase]


def _team_words(teams: TeamFigures) -> tuple[object, ...]:
    return (
        f"{teams.same_team_share:.0%} of next steps keep their team",
        teams.hand_overs and counted(teams.hand_overs, "hand-over"),
        teams.returns and f"{counted(teams.returns, 'return')} to an order",
        teams.other_trade_hours and f"{number(teams.other_trade_hours)} h in other trades",
    )


def named_team_figures(teams: TeamFigures) -> dict[str, Cell]:
    return {
        "Next steps that keep their team (%)": round(100 * teams.same_team_share),
        "Hand-overs of unfinished jobs": teams.hand_overs,
        "Returns to an order": teams.returns,
        "Worked in other trades (h)": teams.other_trade_hours,
    }


def named_figures(found: Workability) -> dict[str, Cell]:
    """The same for a table."""
    return {
        "Waiting within jobs (h)": found.waiting_hours,
        "Downtime (h)": found.downtime_hours,
        "Stops": found.stops,
        "Urgent orders left out": len(found.urgent_left_out),
        "Priority 1 done after (h, on average)": found.priority_1_finish_hours or None,
        "Orders on time": found.on_time_orders,
        "Orders late, or due and left out": len(found.late_orders),
        "    overdue before Start": len(found.overdue_orders),
    }
