"""The change that sets a provider's rule for part months."""

import tomlkit

from bill_estimator.parsing.fields import Ratio
from bill_estimator.storage.rates_folder.contents.office import PROVIDERS, Office
from bill_estimator.storage.rates_folder.writing.changes import Change, Detail, edit
from bill_estimator.tariff.providers import DAYS_IN_MONTH, PROVIDERS_VERSION


def part_month_rule(days_in_month: Ratio | None) -> str:
    return f"by the day, with {days_in_month} days to the month" if days_in_month else "in full"


def set_part_months(office: Office, provider: str, days_in_month: Ratio | None) -> Change:
    """The file keeps its comments, and all else that it holds."""
    document = tomlkit.parse(office.files.get(PROVIDERS, f"version = {PROVIDERS_VERSION}\n"))
    section = document.setdefault(provider, tomlkit.table())
    if days_in_month:
        section[DAYS_IN_MONTH] = str(days_in_month)
    else:
        section.pop(DAYS_IN_MONTH, None)
    old = office.rates.catalog.providers[provider]
    rules = (part_month_rule(each) for each in (old.days_in_month, days_in_month))
    return Change(
        f"Part months of {old.short_name}",
        (edit(office.files, PROVIDERS, "", "", tomlkit.dumps(document)),),
        (Detail("A part month pays its fixed charges", *rules),),
    )
