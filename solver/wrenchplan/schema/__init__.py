"""What each table and column holds and refers to, and how its cells are read."""
