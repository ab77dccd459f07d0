"""bill-estimator.exe."""

from bill_estimator.cli import main

raise SystemExit(main())
