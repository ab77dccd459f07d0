"""BillEstimator.exe. It has no console, so what a failure would print there is shown in a dialog."""

import io
from contextlib import redirect_stderr, redirect_stdout

from bill_estimator import crash


def main() -> int:
    crash.install()
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            status = _command_line()
    except Exception as error:  # PyInstaller's own dialog would show a clerk the traceback
        crash.report(type(error), error, error.__traceback__)
        return 1
    if status and (text := printed.getvalue().strip()):
        crash.show(text.removeprefix("bill-estimator: "))
    return status


def _command_line() -> int:
    from bill_estimator import cli  # late, so that a damaged installation is logged too

    try:
        return cli.main()
    except SystemExit as stop:  # how argparse refuses
        return int(stop.code or 0)


if __name__ == "__main__":
    raise SystemExit(main())
