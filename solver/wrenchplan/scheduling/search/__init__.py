"""The improving searches, and the pool of workers that runs them."""
