"""Sets Bill Estimator up in .venv, then starts it or its tests.

python packaging/start.py [ARGUMENTS FOR THE PROGRAM]
python packaging/start.py --test [ARGUMENTS FOR PYTEST]
"""

import sys

# This file keeps to what even Python 2 can parse, so that every older one gets the message.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Bill Estimator needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".")

from set_up.launching import main
from steps import exit_with

exit_with(lambda: main(sys.argv[1:]))
