"""`providers.toml`: an office's own providers, and any provider's rule for part months."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Ratio, ReadWith, Record, Text, parse_amount, parse_text
from bill_estimator.parsing.records import Fault, Keys, check_version, examine, load_toml
from bill_estimator.parsing.text import quoted
from bill_estimator.tariff.book import RIDER_PREFIX
from bill_estimator.tariff.catalog import USUAL_TIME_ZONE, Catalog, CurrentCharge, Provider
from bill_estimator.tariff.checks.lines import TomlLines
from bill_estimator.tariff.customers import Kind, UsualRates

PROVIDERS_VERSION = 1
DAYS_IN_MONTH = "days_in_month"


def parse_days_in_month(value: object) -> Ratio:
    top, slash, bottom = parse_text(value).partition("/")
    try:
        ratio = Ratio(parse_amount(top), parse_amount(bottom if slash else 1))
    except Refused:
        ratio = None
    if not ratio or not ratio.bottom or not 28 * ratio.bottom <= ratio.top <= 31 * ratio.bottom:
        raise Refused(f"must be from 28 to 31, such as 30 or 365/12, not {quoted(value)}")
    return ratio


def _parse_time_zone(value: object) -> str:
    name = parse_text(value)
    try:
        ZoneInfo(name)
    except (LookupError, ValueError, OSError) as error:
        raise Refused(f"must be a name such as America/Chicago, not {quoted(name)}") from error
    return name


@dataclass(frozen=True)
class _Section(Record):
    """What the file may say of one provider."""

    name: Text = ""
    short_name: Text = ""
    time_zone: Annotated[str, ReadWith(_parse_time_zone)] = USUAL_TIME_ZONE
    areas: dict[str, Text] = field(default_factory=dict)
    days_in_month: Annotated[Ratio | None, ReadWith(parse_days_in_month)] = None
    charges: dict[str, CurrentCharge] = field(default_factory=dict)
    usual_rates: dict[Kind, UsualRates] = field(default_factory=dict)


def with_providers(catalog: Catalog, text: str) -> Catalog:
    """The catalog with what the file adds. It is refused whole, with a line for each fault."""
    data, repeats = load_toml(text)
    check_version(data, PROVIDERS_VERSION)
    faults = [] if data.pop("version", None) else [Fault(("version",), "is missing: begin with version = 1")]
    for key, table in data.items():
        section, found = examine(_Section, table)
        if section:
            found += _faults(key, table, section, catalog)
            catalog = _with_section(catalog, key, section)
        faults += [Fault((key, *fault.keys), fault.message) for fault in found]
    if repeats or faults:
        lines = TomlLines(text)
        placed = (lines.placed(each.keys, f"{each}{each.cure}") for each in faults)
        raise Refused("\n".join([*repeats, *placed]))
    return catalog


def _faults(key: str, table: dict[str, Any], section: _Section, catalog: Catalog) -> Iterator[Fault]:
    if key in catalog.providers:
        for name in sorted(table.keys() - {DAYS_IN_MONTH}):
            yield Fault((name,), f"cannot be changed: a bundled provider takes only {DAYS_IN_MONTH}")
        return
    if not re.fullmatch(r"[a-z0-9-]{1,60}", key):
        yield Fault((), "must be spelled in small letters, digits and hyphens, such as [example-town]")
    if not section.name:
        yield Fault(("name",), 'is missing: add a line such as name = "Town of Example Utilities"')
    for area, label in section.areas.items():
        if not area or not label:
            yield Fault(("areas", area), 'needs a name and a label, such as inside = "In town"')
    for name, charge in section.charges.items():
        yield from _charge_faults(("charges", name), name, charge, catalog)


def _charge_faults(keys: Keys, name: str, charge: CurrentCharge, catalog: Catalog) -> Iterator[Fault]:
    if name in catalog.charges:
        yield Fault(keys, "is the name of another provider's charge: choose another name")
    elif name.startswith(RIDER_PREFIX) or not re.fullmatch(r"[a-z0-9_]{1,60}", name):
        yield Fault(keys, f"must be small letters, digits and _, and must not start with {RIDER_PREFIX}")
    if not charge.unit.startswith("$"):
        yield Fault((*keys, "unit"), "must be in dollars, such as $/kWh, $/therm, $/ccf or $/kgal")


def _with_section(catalog: Catalog, key: str, section: _Section) -> Catalog:
    if key in catalog.providers:
        ruled = replace(catalog.providers[key], days_in_month=section.days_in_month)
        return replace(catalog, providers=catalog.providers | {key: ruled})
    provider = Provider(
        section.name,
        section.short_name or section.name,
        section.time_zone,
        section.areas,
        days_in_month=section.days_in_month,
        charges=section.charges,
        is_bundled=False,
    )
    return replace(
        catalog,
        providers=catalog.providers | {key: provider},
        charges=catalog.charges | section.charges,
        usual_rates=catalog.usual_rates | ({key: section.usual_rates} if section.usual_rates else {}),
    )
