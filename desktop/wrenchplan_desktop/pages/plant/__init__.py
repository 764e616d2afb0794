"""The Plant page."""
