"""The open plan, its undo stack, and the work done for it in the background."""
