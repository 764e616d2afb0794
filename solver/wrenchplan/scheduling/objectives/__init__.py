"""Named terms, the goals that are made of them, and a schedule's score under a goal."""
