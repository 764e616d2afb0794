"""The improving searches, and the team of threads that runs them."""
