"""`bill-estimator rates check [FILE]` and `bill-estimator rates new FOLDER`."""

from argparse import Namespace
from collections.abc import Container, Mapping
from pathlib import Path

from bill_estimator.bundled import RESOURCES
from bill_estimator.commands.output import warn
from bill_estimator.errors import Refused, describe
from bill_estimator.parsing.text import read_text
from bill_estimator.rating.charges.current import unconfirmed_slips
from bill_estimator.storage.files import make_folder, save_files
from bill_estimator.storage.places import rates_folder
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.storage.rates_folder.contents.office import BOOKS, CHARGES, NAMED_FILES, PROVIDERS, Office
from bill_estimator.storage.rates_folder.reading.folder import LoadedOffice, fetch_patiently, this_pcs_office
from bill_estimator.storage.settings import load_settings
from bill_estimator.tariff.book import MAX_BOOK_BYTES
from bill_estimator.tariff.checks.book import months_left_out
from bill_estimator.tariff.loading import Faults, bundled_rates, by_file

_EXAMPLE = RESOURCES / "example-town"
_NEXT_STEPS = """\
Wrote a made-up town's rates in {folder}.
1. Put your own name in providers.toml, and your own rates in the files in books.
2. Check them with: bill-estimator rates check "{folder}"
3. In the program's Settings, choose this folder as the rates folder, and then your provider."""


def run(arguments: Namespace) -> int:
    print(_start(arguments.folder) if arguments.action == "new" else _check(arguments.file))
    return 0


def _start(folder: Path) -> str:
    try:
        if folder.exists() and any(folder.iterdir()):
            raise Refused(f"{folder} is not empty. Name a new folder, so that nothing is replaced.")
    except OSError as error:
        raise Refused(f"Could not use {folder}: {describe(error)}.") from error
    make_folder(folder / BOOKS)
    save_files({folder / path.relative_to(_EXAMPLE): path.read_bytes() for path in _EXAMPLE.rglob("*.toml")})
    return _NEXT_STEPS.format(folder=folder)


def _check(path: Path | None) -> str:
    if path:
        checked, faults = str(path), _named_folder_faults(path) if path.is_dir() else _file_faults(path)
    else:
        loaded = this_pcs_office()
        checked = f"the {len(bundled_rates().books)} bundled books or in {loaded.folder}"
        faults = _own_folder_faults(loaded)
    if lines := by_file(faults):
        raise Refused("\n".join([f"{len(lines)} fault{'s' * (len(lines) > 1)}:", *lines]))
    return f"No faults in {checked}."


def _own_folder_faults(loaded: LoadedOffice) -> Faults:
    """Losses are among them. Whatever else a counter would warn of is passed on, and is no fault."""
    if loaded.is_folder_unknown:
        raise Refused(loaded.trouble)
    if loaded.fetched.trouble:
        raise Refused(f"Could not read {loaded.folder}: {loaded.fetched.trouble}.")
    warn(loaded.fetched.clock if loaded.causes else loaded.trouble)
    warn(loaded.harmless)
    if loaded.fetched.audit.lost:
        warn("A supervisor can put back what is lost, or accept it, under Rates, Backup and repair.")
    _warn_of_seasons(loaded.office, loaded.office.files)
    return _with_slips(loaded.causes, loaded.office)


def _warn_of_seasons(office: Office, checked: Container[str]) -> None:
    for name, book in office.rates.own.items():
        for gap in months_left_out(book) if name in checked else ():
            warn(f"Check this: {name}: {gap}")


def _with_slips(faults: Mapping[str, list[str]], office: Office) -> Faults:
    """A stored charge that looks like a slip is a fault until a supervisor confirms it."""
    return {**faults, CHARGES: [*faults.get(CHARGES, ()), *unconfirmed_slips(office.rates)]}


def _named_folder_faults(folder: Path) -> Faults:
    """As it stands. It may be a work in progress, so this PC keeps no copy of it, and misses nothing."""
    fetched = fetch_patiently(folder)
    if fetched.files is None:
        raise Refused(f"Could not read {folder}: {fetched.trouble}.")
    if not fetched.files and not fetched.unreadable:
        raise Refused(f"{folder} holds no rates. Name the folder that has {PROVIDERS} or {BOOKS} in it.")
    office = load_office(fetched.files)
    _warn_of_seasons(office, office.files)
    return _with_slips({**office.faults, **fetched.unreadable}, office)


def _file_faults(path: Path) -> Faults:
    """It is checked as if it stood in the rates folder: the one around it, or else this PC's."""
    try:
        text = read_text(path, MAX_BOOK_BYTES)
    except Refused as refusal:
        return {path.name: [str(refusal)]}
    if not (folder := path.absolute().parent.parent).joinpath(PROVIDERS).is_file():
        folder = rates_folder(load_settings()[0].rates_folder)
    name = path.name.lower() if path.name.lower() in NAMED_FILES else f"{BOOKS}/{path.name.lower()}"
    office = load_office({**(fetch_patiently(folder).files or {}), name: text})
    _warn_of_seasons(office, [name])
    faults = _with_slips(office.faults, office)
    # No book is checked while the providers have a fault.
    shown = {PROVIDERS: PROVIDERS, name: path.name}
    return {shown[each]: found for each, found in faults.items() if each in shown}
