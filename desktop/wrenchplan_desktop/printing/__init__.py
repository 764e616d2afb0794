"""Pages for the workshop wall."""
