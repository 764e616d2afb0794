"""The ways in which people and systems write numbers and dates."""
