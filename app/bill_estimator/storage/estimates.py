"""The estimate file. A saved one also holds its quote: the bill as the customer was told it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Code, Day, Flag, Record
from bill_estimator.parsing.records import Fault, as_data, check_version, examine, load_json, validate
from bill_estimator.parsing.text import MEGABYTE, listed, read_text
from bill_estimator.phrases import Language
from bill_estimator.rating.bill import Quote
from bill_estimator.rating.estimate import (
    MAX_OTHER_ITEMS,
    MAX_SERVICES,
    Customer,
    Estimate,
    Home,
    OtherItem,
    Readings,
    Service,
    given,
)
from bill_estimator.storage.files import save_file
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

ESTIMATE_VERSION = 3  # each version only adds to the one before, which reads as it is
MAX_ESTIMATE_BYTES = 10 * MEGABYTE
_LIMITS = {"services": MAX_SERVICES, "other_items": MAX_OTHER_ITEMS}
_EDITED = "This file was changed outside the program, so its saved quote is set aside and it is rated afresh."


@dataclass(frozen=True)
class Saved:
    estimate: Estimate
    quote: Quote | None = None
    trouble: str = ""


@dataclass(frozen=True)
class _File(Record):
    bill_date: Day
    services: tuple[dict[str, object], ...]
    provider: Code = DEFAULT_PROVIDER
    customer: Customer = field(default_factory=Customer)
    charges: dict[str, object] = field(default_factory=dict)
    other_items: tuple[OtherItem, ...] = ()
    example: Flag = False
    language: Language = "en"
    home: Home | None = None


@dataclass(frozen=True)
class _ServiceKeys(Record):
    """The keys of a service that are not its schedule's inputs."""

    code: Code
    year: dict[str, tuple[object, ...]] = field(default_factory=dict)
    part_month: tuple[Day, Day] | None = None
    readings: Readings | None = None
    answers: dict[str, object] = field(default_factory=dict)


def open_estimate(path: Path) -> Saved:
    try:
        return parse_estimate(read_text(path, MAX_ESTIMATE_BYTES))
    except Refused as refusal:
        raise Refused(f"Could not open {path.name}: {refusal}") from refusal


def parse_estimate(text: str) -> Saved:
    data = load_json(text)
    check_version(data, ESTIMATE_VERSION)
    for key, limit in _LIMITS.items():
        if isinstance(data.get(key), list) and len(data[key]) > limit:
            raise Refused(f"{key} has {len(data[key]):,} entries, and the limit is {limit}")
    own = _given({key: value for key, value in data.items() if key not in ("version", "quote", "checksum")})
    if isinstance(own.get("customer"), dict):
        own["customer"] = _given(own["customer"])
    file = validate(_File, own)
    services = tuple(_service(index, table) for index, table in enumerate(file.services))
    charges = _lower_keys(file.charges)
    estimate = Estimate(
        file.bill_date,
        services,
        file.provider,
        file.customer,
        charges,
        file.other_items,
        file.example,
        file.language,
        file.home,
    )
    if "quote" not in data:
        return Saved(estimate)
    if data.get("checksum") != _checksum(data):
        return Saved(estimate, trouble=_EDITED)
    return Saved(estimate, validate(Quote, data["quote"]))


def save_estimate(path: Path, estimate: Estimate, quote: Quote | None) -> None:
    save_file(path, estimate_text(estimate, quote).encode())


def estimate_text(estimate: Estimate, quote: Quote | None = None) -> str:
    """One line for each key and each service, so that the file can be read and edited by hand."""
    data = _as_data(estimate)
    if quote:
        data["version"], data["quote"] = ESTIMATE_VERSION, as_data(quote)
        data["checksum"] = _checksum(data)
    entries = []
    for key, value in data.items():
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"    {json.dumps(each)}" for each in value) + "\n  ]"
        else:
            text = json.dumps(value)
        entries.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _as_data(estimate: Estimate) -> dict[str, Any]:
    data = {
        "provider": estimate.provider,
        "bill_date": estimate.bill_date,
        "customer": _given(asdict(estimate.customer)),
        "services": [_service_data(service) for service in estimate.services],
        "charges": estimate.charges,
        "other_items": [asdict(item) for item in estimate.other_items],
        **({"example": True} if estimate.example else {}),
        **({"language": estimate.language} if estimate.language != "en" else {}),
        **({"home": _given(asdict(estimate.home))} if estimate.home else {}),
    }
    # Every figure becomes a string, which reads back exactly as it was written.
    return {"version": _least_version(estimate), **json.loads(json.dumps(data, default=str), parse_int=str)}


def _least_version(estimate: Estimate) -> int:
    """The oldest version that can hold it, so that an office's starting points serve older counters too."""
    if estimate.customer.kind:
        return 3
    return 2 if estimate.home or any(each.readings or each.answers for each in estimate.services) else 1


def _checksum(data: Mapping[str, Any]) -> str:
    """Ties a quote to the inputs that it was rated from. It shows a slip or an edit; it is no signature."""
    covered = {key: value for key, value in data.items() if key not in ("version", "checksum")}
    return hashlib.sha256(json.dumps(covered, sort_keys=True, default=str).encode()).hexdigest()[:16]


def _service(index: int, table: dict[str, object]) -> Service:
    inputs = _lower_keys(table)
    own = {key.name: inputs.pop(key.name, None) for key in fields(_ServiceKeys)}
    keys, faults = examine(_ServiceKeys, _given(own))
    for name, months in keys.year.items() if keys else ():
        if len(months) != 12:
            faults.append(Fault(("year", name), "must have twelve values, January to December"))
    if faults or not keys:
        raise Refused(listed(f"service {index + 1}, {fault}" for fault in faults))
    return Service(
        keys.code, inputs, keys.year, keys.part_month, answers=keys.answers, readings=keys.readings
    )


def _service_data(service: Service) -> dict[str, object]:
    own = {
        "year": service.year,
        "part_month": service.part_month,
        "readings": service.readings and given(asdict(service.readings)),
        "answers": service.answers,
    }
    return {"code": service.code, **service.inputs, **{key: value for key, value in own.items() if value}}


def _given(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value is not None}


def _lower_keys(table: Mapping[str, object]) -> dict[str, object]:
    lowered = {key.strip().lower(): value for key, value in table.items()}
    if len(lowered) < len(table):
        raise Refused(f"a key is given twice among {', '.join(table)[:200]}")
    return lowered
