"""What production asks for: the forms that the Backlog, Schedule and Plant pages share."""

STOPS_ICON, WAITING_ICON = "stop-circle-outline", "timer-sand"
WINDOW_ICON, STANDBY_ICON = "calendar-clock-outline", "swap-horizontal"
