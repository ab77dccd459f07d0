"""The tabs of the Rates window, for the menus that open it. Importing this loads none of them."""

NAMES = (
    "Current charges",
    "Rate sheets",
    "Next ordinance",
    "Change log",
    "Deposits and fees",
    "Backup and repair",
)
CHARGES, SHEETS, ORDINANCE, LOG, FEES, REPAIR = range(len(NAMES))
