"""From a plan to the arrays of a scheduling instance, and back."""
