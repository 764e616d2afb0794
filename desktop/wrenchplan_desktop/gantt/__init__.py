"""Time scale, rows and painting, shared by screen and paper."""
