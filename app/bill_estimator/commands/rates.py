"""`bill-estimator rates check [FILE]`."""

from argparse import Namespace
from pathlib import Path

from bill_estimator.commands.output import warn
from bill_estimator.errors import Refused
from bill_estimator.parsing.text import read_text
from bill_estimator.storage.places import rates_folder
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import NAMED_FILES
from bill_estimator.storage.rates_folder.reading.folder import fetch_patiently, read_office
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
    """Losses are among them. Whatever else a counter would warn of is passed on, and is no fault."""
    loaded = read_office(folder)
    if loaded.fetched.trouble:
        raise Refused(f"Could not read {folder}: {loaded.fetched.trouble}.")
    warn(loaded.fetched.clock if loaded.causes else loaded.trouble)
    warn(loaded.harmless)
    if loaded.fetched.audit.lost:
        warn("A supervisor can put back what is lost, or accept it, under Rates, Backup and repair.")
    return dict(loaded.causes)


def _file_faults(path: Path, folder: Path) -> Faults:
    """A book is checked as if it stood in the rates folder, so that it may refer to the books there."""
    try:
        text = read_text(path, MAX_BOOK_BYTES)
    except Refused as refusal:
        return {path.name: [str(refusal)]}
    name = path.name.lower() if path.name.lower() in NAMED_FILES else f"books/{path.name.lower()}"
    found = load_office({**(fetch_patiently(folder).files or {}), name: text}).faults.get(name)
    return {path.name: found} if found else {}
