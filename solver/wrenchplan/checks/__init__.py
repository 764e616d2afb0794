"""Is the data consistent, is this schedule valid, and what keeps an operation out."""
