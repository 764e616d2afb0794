"""Tables that are edited as in Excel."""
