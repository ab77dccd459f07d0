"""The command line. A command's module is imported only when it runs, so that the window starts quickly."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from bill_estimator import __version__
from bill_estimator.errors import Refused

REFUSED = 2

_USAGE = "bill-estimator [FILE]\n       bill-estimator COMMAND ..."
_DESCRIPTION = """\
Itemized electric, gas, water and wastewater estimates.
With no command it opens the window, with the estimate FILE in it if one is given."""
_EPILOG = """\
exit status: 0 complete, 3 incomplete (a current charge is not set), 2 refused.
Set BILL_ESTIMATOR_HOME to keep all stored data in another folder."""


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    _print_any_text()
    if not words or (len(words) == 1 and _is_file_name(words[0])):
        arguments = argparse.Namespace(command="window", file=Path(words[0]) if words else None)
    else:
        arguments = _parser().parse_args(words)
    try:
        module = import_module(f"bill_estimator.commands.{arguments.command.replace('-', '_')}")
        return int(module.run(arguments))
    except Refused as refusal:
        print(f"bill-estimator: {refusal}", file=sys.stderr)
        return REFUSED
    except BrokenPipeError:  # whatever was reading the output, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _is_file_name(word: str) -> bool:
    """By its ending or its folder, so that a mistyped command gets the list of commands and not a window."""
    return not word.startswith("-") and Path(word).stem != word


def _print_any_text() -> None:
    """Redirected output on Windows defaults to a code page that lacks signs on the bill."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bill-estimator",
        usage=_USAGE,
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"Bill Estimator {__version__}")
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", prog="bill-estimator", required=True
    )

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")

    estimate = _with_output(command("estimate", "print the bill for an estimate"))
    estimate.add_argument("--rate-again", action="store_true", help="use today's rates, not a saved quote")
    _add_questions(_with_output(command("compare", "compare it with another location, date or schedule")))
    year = _with_output(command("year", "print its twelve months, from the bill date on"))
    year.add_argument("--csv", type=Path, metavar="OUT", help="also write the months for a spreadsheet")
    _add_usage_arguments(command("usage", "read a customer's billing history or interval data"))
    _add_check_arguments(command("check", "check a month of real bills against the rates"))
    _add_rates_actions(command("rates", "check the rates, or start a rates folder for your own utility"))
    self_test = command("self-test", "open the window, check a known bill, and write a screenshot and a PDF")
    self_test.add_argument("folder", type=Path, metavar="FOLDER", help="where to write them")
    return parser


def _add_rates_actions(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    check = actions.add_parser("check", help="report every fault with its line")
    check.add_argument(
        "file", type=Path, nargs="?", metavar="FILE", help="a rate book or a folder, if not this PC's rates"
    )
    new = actions.add_parser("new", help="write a made-up town's rates, to change into your own")
    new.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")


def _with_output(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument("file", type=Path, metavar="FILE", help="a .estimate or .json file")
    parser.add_argument("--json", action="store_true", help="print JSON")
    _add_printout(parser)
    parser.add_argument(
        "--language", choices=["en", "es"], help="of the text and the printout, if not the file's"
    )
    return parser


def _add_printout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="write the printout")
    parser.add_argument("--large-print", action="store_true", help="with --pdf: 16-point type")


def _add_questions(parser: argparse.ArgumentParser) -> None:
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument("--location", metavar="AREA", help="the same use there, such as inside or outside")
    question.add_argument("--date", help="the same use on this date")
    question.add_argument("--schedules", action="store_true", help="the eligible schedules, cheapest first")


def _add_table(parser: argparse.ArgumentParser, kinds: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=kinds)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=COLUMN",
        help="what a column holds, by its heading or letter, as in date=B; give one for each column",
    )
    parser.add_argument("--provider", metavar="ID", help="whose rates, if not the usual provider's")
    parser.add_argument("--date-order", choices=["mdy", "dmy", "ymd"], help="where the dates leave it open")


def _add_check_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "exit status: 0 all agree, 1 some differ, 3 none differs but some are not rated, 2 refused."
    )
    _add_table(parser, "the billing system's export, as CSV or XLSX")
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="THEIRS=OURS",
        help="what one of the export's own codes or tap sizes means, as in E-RES=2A",
    )
    parser.add_argument(
        "--unit",
        action="append",
        default=[],
        metavar="UTILITY=UNIT",
        help="the unit of the usage, where the export gives none, as in gas=ccf or water=gal",
    )
    parser.add_argument(
        "--csv", type=Path, metavar="OUT", help="also write the rows that do not agree, for a spreadsheet"
    )
    _add_printout(parser)


def _add_usage_arguments(parser: argparse.ArgumentParser) -> None:
    _add_table(parser, "CSV, TSV, XLSX, XLS, Green Button XML or a zip")
    parser.add_argument(
        "--unit", help="the unit, where the file gives none: kWh, Wh, therms, Dth, ccf, cf, gal"
    )
    parser.add_argument(
        "--utility", choices=["electric", "gas", "water"], help="where the unit leaves it open"
    )
    parser.add_argument("--heat-factor", metavar="N", help="therms in a ccf, for gas measured by volume")
    parser.add_argument("--decimal-mark", choices=["point", "comma"], help="where 1,234 could be either")
