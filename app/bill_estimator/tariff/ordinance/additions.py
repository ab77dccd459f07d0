"""The sheets of a new code and of a new rider, from the few things that a supervisor says about them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from unicodedata import normalize

from bill_estimator.errors import Refused
from bill_estimator.figures import singular
from bill_estimator.parsing.fields import Code, Flag, Number, Record, Text
from bill_estimator.parsing.text import quoted
from bill_estimator.tariff.book import RIDER_PREFIX, Sheet
from bill_estimator.tariff.catalog import Area, Catalog, CurrentCharge, Utility
from bill_estimator.tariff.charges import Current, Percent, Priced, Rate
from bill_estimator.tariff.checks.book import has_use
from bill_estimator.tariff.ordinance.prices import sheet_codes
from bill_estimator.tariff.quantities import Demand, Use
from bill_estimator.tariff.schedule import Edition

MONTH, PERCENT = "month", "percent"
_CODE = re.compile(r"[0-9][A-Z0-9]{1,5}|[a-z][a-z0-9_]{1,19}")


@dataclass(frozen=True)
class NewCode(Record):
    code: Code
    like: Code  # its inputs, charges, range and condition are this code's
    name: Text
    type: Text
    summary: Text = ""
    area: Area | None = None  # where it is not the similar code's
    riders: tuple[Code, ...] = ()


@dataclass(frozen=True)
class NewRider(Record):
    name: Text
    utility: Utility
    codes: tuple[Code, ...]
    per: str = MONTH  # a key of `rider_bases`
    rate: Number | None = None  # negative for a credit; None where the office sets it each month
    signed: Flag = False  # a monthly one may be a credit

    @property
    def code(self) -> str:
        """The same name gives the same code, so a rider that is entered again replaces itself."""
        return f"{RIDER_PREFIX}{self.utility}_{_slug(self.name)}"


def code_edition(new: NewCode, in_force: Mapping[str, Edition], withdrawn: Iterable[str]) -> Edition:
    if not _CODE.fullmatch(new.code) or new.code.startswith(RIDER_PREFIX):
        raise Refused("Type the code as the ordinance has it, such as 2M.")
    if new.code in in_force:
        raise Refused(f"There is a Code {new.code} already.")
    if new.like not in in_force:
        raise Refused(f"Code {new.code} starts from Code {new.like}, which has no rates on this date.")
    if not new.name or not new.type:
        raise Refused("Type the schedule's name, and the service type that clerks will choose.")
    model = in_force[new.like]
    sheet = replace(
        model.sheet,
        codes=(new.code,),
        name=new.name,
        type=new.type,
        summary=new.summary,
        areas=(new.area,) if new.area else model.sheet.areas,
        expires=None,
        riders={code: model.sheet.riders.get(code, new.like) for code in new.riders if code in in_force},
    )
    for code in in_force.keys() - set(withdrawn):
        other = in_force[code]
        if other.book.utility == model.book.utility and _same_choice(other.sheet, sheet):
            raise Refused(
                f"{quoted(new.type)} is already the service type of {sheet_codes(other.sheet)}. "
                f"Give {new.code} another, so that clerks can tell them apart."
            )
    return replace(model, sheet=sheet)


def _same_choice(one: Sheet, other: Sheet) -> bool:
    overlap = not one.areas or not other.areas or bool(set(one.areas) & set(other.areas))
    return overlap and one.type.casefold() == other.type.casefold()


def rider_bases(sheets: Iterable[Sheet], catalog: Catalog) -> dict[str, str]:
    """What a rider on any of these sheets can be billed on, each with its unit."""
    bases = {MONTH: MONTH}
    for sheet in sheets:
        metered = (name for name in sheet.inputs if catalog.inputs[name].metered)
        bases |= {name: catalog.inputs[name].unit for name in metered}
        bases |= {each.name: each.unit for each in sheet.quantities if isinstance(each, Demand)}
    return bases | {PERCENT: "%"}


def can_bill(per: str, sheet: Sheet, catalog: Catalog) -> bool:
    return (
        per in (MONTH, PERCENT)
        or has_use(sheet, per, catalog)
        or any(each.name == per for each in sheet.quantities)
    )


def rider_edition(new: NewRider, in_force: Mapping[str, Edition], catalog: Catalog) -> Edition:
    if not _slug(new.name):
        raise Refused("Type the rider's name, as bills should show it.")
    if not new.codes:
        raise Refused(f"Tick the codes that {new.name} is billed on.")
    for code in new.codes:
        if code not in in_force or not can_bill(new.per, in_force[code].sheet, catalog):
            raise Refused(f"{new.name} cannot be billed on Code {code}, which is gone or has no such usage.")
        if any(each.label.casefold() == new.name.casefold() for each in in_force[code].sheet.charges):
            raise Refused(f"Code {code} has a charge called {quoted(new.name)}. Give the rider another name.")
    sheet = Sheet(codes=(new.code,), name=new.name, type=new.name, rider_on=new.codes, charges=())
    unit = rider_bases((each.sheet for each in in_force.values()), catalog).get(new.per, "")
    priced = _percentage(sheet, new) if new.per == PERCENT else _per_unit(sheet, new, unit, catalog)
    return replace(in_force[new.codes[0]], sheet=priced)


def _percentage(sheet: Sheet, new: NewRider) -> Sheet:
    if new.rate is None or not 0 < new.rate <= 100:
        raise Refused("The percentage must be above 0 and at most 100.")
    return replace(sheet, charges=(Percent(kind="percent", label=new.name, rate=new.rate),))


def _per_unit(sheet: Sheet, new: NewRider, unit: str, catalog: Catalog) -> Sheet:
    uses = (
        (Use(kind="use", name=f"rider_{new.per}", unit=unit, of=new.per),)
        if new.per in catalog.inputs
        else ()
    )
    quantity = uses[0].name if uses else "" if new.per == MONTH else new.per
    charge: Priced
    if new.rate is None:
        declared = _monthly_charge(new, singular(unit), catalog)
        charge = Current(kind="current", label=new.name, charges=tuple(declared))
    else:
        declared = {}
        charge = Rate(kind="rate", label=new.name, rate=abs(new.rate), credit=new.rate < 0)
    charge = replace(charge, quantity=quantity, unit="" if uses else unit)
    return replace(sheet, quantities=uses, charges=(charge,), current_charges=declared)


def rider_terms(sheet: Sheet) -> tuple[str, Decimal | None, bool]:
    """The `per`, `rate` and `signed` that a rider's sheet was made from."""
    charge = sheet.charges[0]
    if isinstance(charge, Percent):
        return PERCENT, charge.rate, False
    use = next((each.of for each in sheet.quantities if isinstance(each, Use)), "")
    per = use or (charge.quantity if isinstance(charge, Rate | Current) else "") or MONTH
    rate = (-charge.rate if charge.credit else charge.rate) if isinstance(charge, Rate) else None
    return per, rate, any(each.signed for each in sheet.current_charges.values())


def _monthly_charge(new: NewRider, per: str, catalog: Catalog) -> dict[str, CurrentCharge]:
    """Its name has its unit, so that values stored for one unit are never billed in another."""
    for name, other in catalog.charges.items():
        if other.label.casefold() == new.name.casefold() and not name.startswith(f"{new.code}_per_"):
            raise Refused(
                f"There is a current charge called {quoted(new.name)}. Give the rider another name."
            )
    unit = f"$/{per}"
    limits = [each.slip_above for each in catalog.charges.values() if each.unit == unit and each.slip_above]
    slip_above = min(limits) / 5 if limits else None  # a rider is small beside a supply charge
    charge = CurrentCharge(
        new.name, unit, new.utility, everyday=True, signed=new.signed, slip_above=slip_above
    )
    return {f"{new.code}_per_{_slug(per)}": charge}


def _slug(text: str) -> str:
    letters = normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return "_".join(re.findall("[a-z0-9]+", letters))[:100]
