"""The texts of a rates folder to an `Office`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from bill_estimator.bundled import RESOURCES
from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import parse_date
from bill_estimator.parsing.records import check_version, load_toml, validate
from bill_estimator.parsing.text import MEGABYTE, listed, quoted, read_text
from bill_estimator.rating.charges.current import read_charges
from bill_estimator.rating.estimate import Estimate
from bill_estimator.storage.estimates import parse_estimate
from bill_estimator.storage.rates_folder.contents import office as names
from bill_estimator.storage.rates_folder.contents.fees import read_fees
from bill_estimator.storage.rates_folder.contents.office import Files, Letterhead, Office
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.loading import Faults, bundled_rates, examine_books
from bill_estimator.tariff.providers import with_providers
from bill_estimator.tariff.rates import Rates

T = TypeVar("T")
Section = dict[str, Any]


def load_office(files: Files) -> Office:
    rates, faults = _books(files)
    table = partial(_table, files, faults)
    stored = dict(table(names.CHARGES, partial(_month, rates.catalog)).values())
    for month, values in table(names.ADDED_CHARGES, partial(_added_month, rates.catalog)).values():
        stored[month] = {**values, **stored.get(month, {})}
    rates = replace(rates, stored=stored, confirmations=table(names.CONFIRMATIONS, _confirmations))
    letterheads = table(names.LETTERHEAD, lambda _, section: validate(Letterhead, section))
    points = _sections(read_text(RESOURCES / names.STARTING_POINTS, MEGABYTE), _starting_points)
    for provider, own in table(names.STARTING_POINTS, _starting_points).items():
        points[provider] = {**points.get(provider, {}), **own}
    fees = table(names.FEES, lambda _, section: read_fees(section))
    choices = table(names.CHOICES, lambda _, section: _each(section, str))
    rates = replace(rates, confirmed_charges=choices.get(names.CONFIRMED_CHARGES, {}))
    return Office(rates, letterheads, points, dict(files), faults, fees, choices)


def _books(files: Files) -> tuple[Rates, Faults]:
    """The bundled rates, with the office's providers and those of its books that have no fault."""
    rates = bundled_rates()
    if names.PROVIDERS in files:
        try:
            rates = replace(rates, catalog=with_providers(rates.catalog, files[names.PROVIDERS]))
        except Refused as refusal:
            # The books are not checked without it, since its fault would be blamed on them.
            return rates, {names.PROVIDERS: str(refusal).split("\n")}
    texts = {name: text for name, text in sorted(files.items()) if name not in names.NAMED_FILES}
    books, faults = examine_books(rates, texts)
    return rates.with_own({name: book for name, book in books.items() if name not in faults}), faults


def sections(text: str) -> dict[str, Section]:
    data, repeats = load_toml(text)
    if repeats:
        raise Refused(listed(repeats))
    if "version" not in data:  # which also catches a file that was emptied
        raise Refused("version is missing")
    check_version(data, names.OFFICE_VERSION)
    del data["version"]
    for name, section in data.items():
        if not isinstance(section, dict):
            raise Refused(f"{quoted(name)} stands outside any [section]")
    return data


def _table(files: Files, faults: Faults, name: str, read: Callable[[str, Section], T]) -> dict[str, T]:
    try:
        return _sections(files[name], read) if name in files else {}
    except Refused as refusal:
        faults[name] = str(refusal).split("\n")
        return {}


def _sections(text: str, read: Callable[[str, Section], T]) -> dict[str, T]:
    found, faults = {}, []
    for name, section in sections(text).items():
        try:
            found[name] = read(name, section)
        except Refused as refusal:
            faults += [f"[{name[:60]}] {line}" for line in str(refusal).split("\n")]
    if faults:
        raise Refused("\n".join(faults))
    return found


def _month(catalog: Catalog, name: str, section: Section) -> tuple[date, Mapping[str, Decimal]]:
    if not re.fullmatch(r"[0-9]{4}-(0[1-9]|1[0-2])", name):
        raise Refused("is not a month such as 2026-01")
    values, problems = read_charges(catalog, section)
    if problems:
        raise Refused("\n".join(f"{problem.field}: {problem.message}" for problem in problems))
    return parse_date(f"{name}-01"), values


def _added_month(catalog: Catalog, name: str, section: Section) -> tuple[date, Mapping[str, Decimal]]:
    """A value outlives the book that declared its charge, so that undoing the book loses nothing."""
    return _month(catalog, name, {key: value for key, value in section.items() if key in catalog.charges})


def _confirmations(_: str, section: Section) -> dict[str, date]:
    return _each(section, parse_date)


def _starting_points(_: str, section: Section) -> dict[str, Estimate]:
    return _each(section, lambda text: parse_estimate(str(text)).estimate)


def _each(section: Section, read: Callable[[Any], T]) -> dict[str, T]:
    found = {}
    for key, value in section.items():
        try:
            found[key] = read(value)
        except Refused as refusal:
            raise Refused(f"{quoted(key)}: {refusal}") from refusal
    return found
