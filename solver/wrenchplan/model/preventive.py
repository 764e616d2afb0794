"""Preventive orders that come from the maintenance system, with no routine to say how early they may be done."""

import re
from datetime import date, datetime, time
from functools import lru_cache

from wrenchplan.model.records import Order, Settings, Status

PREVENTIVE = "Preventive"
# Maximo's work types, and SAP's order types: plants use either of PM02 and PM03, and PM01 for repairs.
_CODE = re.compile(r"p?pm|pdm|prev|[zy]?pm0?[23]|ya02")
_STEMS = ("preventi", "préventi", "preventa", "präventi", "prewencyj", "vorbeug", "wartung", "förebygg", "routine")
_OF_REPAIRS = ("correct", "corret", "repair", "breakdown", "emergency", "follow", "from", "non", "not")


@lru_cache(maxsize=1024)
def is_preventive(order_type: str) -> bool:
    """Words count for more than a code, so "PM02 Breakdown" is not."""
    words = re.findall(r"[^\W_]+", order_type.casefold())
    if any(word.startswith(_OF_REPAIRS) for word in words):
        return False
    return any(word.startswith(_STEMS) or _CODE.fullmatch(word) for word in words)


def preventive_from(order: Order, settings: Settings) -> datetime | None:
    """When the setting Preventive early lets the order start, if it binds it."""
    days = settings.preventive_early_days
    is_call = order.routine and order.call_due and order.earliest_start  # a list's plan number alone gives no tolerance
    if days is None or not order.due or is_call or order.status is Status.STARTED:
        return None
    if not is_preventive(order.type):
        return None
    return datetime.combine(date.fromordinal(max(1, order.due.toordinal() - max(0, days))), time())
