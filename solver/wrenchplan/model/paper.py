"""The paper sizes that the command line and the window offer."""

PAPER_SIZES = ("A4", "A3", "A2", "A1", "A0", "Letter", "Tabloid")
