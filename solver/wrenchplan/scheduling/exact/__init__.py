"""Models for CP-SAT. Only this folder imports OR-Tools, which is slow to load."""
