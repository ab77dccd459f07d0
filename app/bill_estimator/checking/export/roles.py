"""What a column of an export can hold. Besides these roles, each input of the rate sheets has one."""

from collections.abc import Collection, Mapping

from bill_estimator.tariff.catalog import UTILITIES, Utility

DATE, CODE, AMOUNT, USAGE, UNIT, ACCOUNT = "date", "code", "amount", "usage", "unit", "account"
CHARGE, METER, DAYS, EARLIER_READ, LATER_READ = "charge", "meter", "days", "previous_read_date", "read_date"
TAP = "tap"
NEEDED = (DATE, CODE, AMOUNT)
# The roles of columns of usage, with the unit of each.
USAGE_UNITS = {"kwh": "kWh", "therms": "therms", "dth": "Dth", "ccf": "ccf", "gallons": "gal", "kgal": "kgal"}

LABELS = {
    DATE: "Bill date",
    CODE: "Rate code",
    AMOUNT: "Amount billed",
    USAGE: "Usage",
    UNIT: "Unit of the usage",
    ACCOUNT: "Account",
    METER: "Meter number",
    CHARGE: "Name of the charge",
    DAYS: "Days billed",
    EARLIER_READ: "Previous reading's date",
    LATER_READ: "Present reading's date",
    "gallons": "Usage (gallons)",
    "kgal": "Usage (1,000 gallons)",
}

Roles = dict[int, str]  # by column


def of_utility(utility: Utility, role: str) -> str:
    """`gas_amount`: where utilities stand side by side, each has a code, an amount and a usage of its own."""
    return f"{utility}_{role}"


SIDE_BY_SIDE_LABELS = {
    of_utility(utility, role): f"{utility.capitalize()}: {LABELS[role].lower()}"
    for utility in UTILITIES
    for role in (CODE, USAGE, AMOUNT)
}


def side_by_side(roles: Collection[str]) -> list[Utility]:
    """The utilities that have a column of their own for the code or the amount."""
    return [
        each for each in UTILITIES if of_utility(each, CODE) in roles or of_utility(each, AMOUNT) in roles
    ]


def lacking(roles: Mapping[int, str]) -> list[str]:
    """The roles that some column must still be given."""
    given = set(roles.values())
    own = [of_utility(utility, role) for utility in side_by_side(given) for role in (CODE, AMOUNT)]
    return [role for role in ((DATE, *own) if own else NEEDED) if role not in given]
