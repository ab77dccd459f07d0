"""`python -m bill_estimator`."""

from bill_estimator.cli import main

raise SystemExit(main())
