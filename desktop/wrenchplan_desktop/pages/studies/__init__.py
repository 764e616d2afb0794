"""The Studies page. Each study of the catalogue has its panel in `panels.py`."""
