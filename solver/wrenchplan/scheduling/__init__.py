"""Plan → arrays → placement kernel → search → Schedule."""
