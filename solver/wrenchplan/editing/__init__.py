"""Changes to a plan. Each function returns a new plan that shares all untouched records with the old one."""

from wrenchplan.model.problems import EditError

__all__ = ["EditError"]
