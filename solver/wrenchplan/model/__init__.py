"""Plain immutable data, and what follows from it without scheduling anything."""
