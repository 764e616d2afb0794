"""`python -m wrenchplan` is the `wrenchplan` command."""

from wrenchplan.cli import main

raise SystemExit(main())
