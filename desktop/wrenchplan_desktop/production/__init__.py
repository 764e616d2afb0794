"""What production asks for: the forms that the Backlog, Schedule and Plant pages share."""
