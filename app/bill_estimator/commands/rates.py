"""`bill-estimator rates check [FILE]`."""

from argparse import Namespace
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import read_text
from bill_estimator.storage.office import TABLES
from bill_estimator.storage.office_loading import load_office
from bill_estimator.storage.places import rates_folder
from bill_estimator.storage.rates_folder import fetch_patiently
from bill_estimator.storage.settings import load_settings
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from bill_estimator.tariff.loading import Faults, bundled_rates, by_file


def run(arguments: Namespace) -> int:
    folder = rates_folder(load_settings()[0].rates_folder)
    if arguments.file:
        checked, faults = str(arguments.file), _file_faults(arguments.file, folder)
    else:
        checked, faults = (
            f"the {len(bundled_rates().books)} bundled books or in {folder}",
            _folder_faults(folder),
        )
    if lines := by_file(faults):
        raise Refused("\n".join([f"{len(lines)} fault{'s' * (len(lines) > 1)}:", *lines]))
    print(f"No faults in {checked}.")
    return 0


def _folder_faults(folder: Path) -> Faults:
    fetched = fetch_patiently(folder)
    if fetched.files is None:
        raise Refused(f"Could not read {folder}: {fetched.trouble}.")
    return {**load_office(fetched.files).faults, **fetched.unreadable}


def _file_faults(path: Path, folder: Path) -> Faults:
    """A book is checked as if it stood in the rates folder, so that it may refer to the books there."""
    try:
        text = read_text(path, MAX_BOOK_BYTES)
    except Refused as refusal:
        return {path.name: [str(refusal)]}
    name = path.name if path.name in TABLES else f"books/{path.name}"
    found = load_office({**(fetch_patiently(folder).files or {}), name: text}).faults.get(name)
    return {path.name: found} if found else {}
