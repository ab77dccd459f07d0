"""The tabs of the Rates window, for the menus that open it. Importing this loads none of them."""

from bill_estimator.storage.rates_folder.reading.folder import LoadedOffice

NAMES = (
    "Current charges",
    "Rate sheets",
    "Next ordinance",
    "Change log",
    "Deposits and fees",
    "Backup and repair",
)
CHARGES, SHEETS, ORDINANCE, LOG, FEES, REPAIR = range(len(NAMES))


def for_trouble(loaded: LoadedOffice) -> int:
    """Where a supervisor deals with what the warning strip says."""
    return SHEETS if loaded.awaits_choice else REPAIR
