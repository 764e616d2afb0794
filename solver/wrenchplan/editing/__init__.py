"""Changes to a plan. Each function returns a new plan that shares all untouched records with the old one."""


class EditError(Exception):
    """A change that is refused. Its text says why, and `operations` are those to point at."""

    def __init__(self, message: str, operations: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.operations = operations
