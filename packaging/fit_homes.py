"""Refits resources/homes.toml from public data, and prints its errors. See docs/homes.md."""

import argparse
import sys
from pathlib import Path

from home_fitting.report import report
from home_fitting.sources import read_state, read_survey, read_water_bills, read_weather
from home_fitting.table import as_toml
from home_fitting.trials import trials
from home_fitting.whole_model import Place, fit

from bill_estimator.errors import Refused
from bill_estimator.homes.typical.model import TABLE


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("survey", type=Path, help="EIA's 2015 household survey (RECS), as CSV")
    parser.add_argument("weather", type=Path, help="degree days: month, HDD65, CDD65")
    parser.add_argument("electric", type=Path, help="the state's sales: Year, Month, Megawatthours")
    parser.add_argument("gas", type=Path, help="the state's sales: Year, Month, N3010SC2")
    parser.add_argument("water", type=Path, help="homes' water bills: home, bill_month, ccf_two_months")
    parser.add_argument("--out", type=Path, default=TABLE, help="where to write the table")
    parser.add_argument("--no-report", action="store_true", help="leave out the errors, which take minutes")
    arguments = parser.parse_args(words)
    try:
        homes = read_survey(arguments.survey)
        place = Place(
            read_weather(arguments.weather),
            {
                "electric": read_state(arguments.electric, "Megawatthours"),
                "gas": read_state(arguments.gas, "N3010SC2"),
            },
            read_water_bills(arguments.water),
        )
    except Refused as refusal:
        print(refusal, file=sys.stderr)
        return 2
    arguments.out.write_text(as_toml(fit(homes, place).model), encoding="utf-8", newline="\n")
    print(f"Wrote {arguments.out}.")
    if not arguments.no_report:
        for line in report(list(trials(homes, place)), place):
            print(line, flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
