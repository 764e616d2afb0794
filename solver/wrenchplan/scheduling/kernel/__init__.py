"""The compiled loops. They release the GIL, allocate nothing, and know only numbers."""
