"""Current charges: typed on the estimate, else stored for the bill's month, else carried forward."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.parsing.dates import add_months, month_of
from bill_estimator.parsing.fields import parse_amount
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.phrases import Phrase, month_and_year, say, verbatim
from bill_estimator.rating.estimate import is_blank
from bill_estimator.rating.notes import LIKELY_SLIP, ChargeUsed, Notice
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.catalog import SALES_TAX, Catalog, CurrentCharge
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.rates import CARRY_FORWARD_MONTHS, Rates
from bill_estimator.tariff.schedule import Edition

_CURE = "A supervisor should correct or confirm it, under Rates, Current charges."


def read_charge(charge: CurrentCharge, typed: object) -> Decimal:
    try:
        value = (parse_number if charge.signed else parse_amount)(typed, charge.unit)
        if charge.unit == "%" and value > 100:
            raise Refused("cannot be above 100%")
        return value
    except Refused as error:
        raise Refused(f"{charge.label} {error}.") from error


def read_charges(catalog: Catalog, typed: Mapping[str, object]) -> tuple[dict[str, Decimal], list[Problem]]:
    values, problems = {}, []
    for name, value in typed.items():
        try:
            if name not in catalog.charges:
                raise Refused("There is no current charge of this name.")
            if not is_blank(value):
                values[name] = read_charge(catalog.charges[name], value)
        except Refused as error:
            problems.append(Problem(name[:60], str(error), part="charges"))
    return values, problems


def likely_slip(charge: CurrentCharge, value: Decimal) -> str | None:
    """A question, if `value` looks as though its decimal point has slipped, or is an unlikely zero."""
    if not (size := _unusual_size(charge, value)):
        return None
    meant = likely_meant(charge, value)
    guess = f" Did you mean {measure(meant, charge.unit)}?" if meant else ""
    return f"{charge.label} of {measure(value, charge.unit)} is unusually {size}.{guess}"


def fee_as_charge(catalog: Catalog, label: str) -> CurrentCharge:
    """A percentage fee is questioned as a sales tax of its size would be."""
    return replace(catalog.charges[SALES_TAX], label=label)


def likely_meant(charge: CurrentCharge, value: Decimal) -> Decimal | None:
    """`value` with its point moved to where it is most usual: nearest the middle of the charge's range."""
    low, high = charge.slip_below, charge.slip_above
    moved = (value / 100, value / 10, value * 100, value * 10)
    usual = [each for each in moved if each and not _unusual_size(charge, each)]
    if low and high:
        usual.sort(key=lambda each: abs((each * each / (low * high)).ln()))
    return next(iter(usual), None)


def _unusual_size(charge: CurrentCharge, value: Decimal) -> str:
    if charge.slip_above is not None and abs(value) > charge.slip_above:
        return "high"
    is_no_tax = not value and charge.unit == "%"
    return "low" if charge.slip_below and abs(value) < charge.slip_below and not is_no_tax else ""


def confirmation_key(month: date, name: str) -> str:
    return f"{month:%Y-%m} {name}"


def unconfirmed_slip(rates: Rates, name: str, month: date) -> str | None:
    """The question about the value that is stored for `month`, unless a supervisor has confirmed it."""
    value = rates.stored.get(month, {}).get(name)
    if value is None or not (slip := likely_slip(rates.catalog.charges[name], value)):
        return None
    confirmed = rates.confirmed_charges.get(confirmation_key(month, name))
    return None if confirmed == confirmation_text(value) else slip


def confirmation_text(value: Decimal) -> str:
    """The same for 0.95 and 0.950."""
    return f"{value.normalize():f}"


def unconfirmed_slips(rates: Rates) -> list[str]:
    return [
        f"[{month:%Y-%m}] {name}: {slip} {_CURE}"
        for month, values in sorted(rates.stored.items())
        for name in values
        if (slip := unconfirmed_slip(rates, name, month))
    ]


def doubts(rates: Rates, name: str, month: date, value: Decimal) -> list[str]:
    """What to ask before a value is stored: a slipped decimal point, or a jump of half from last month."""
    charge = rates.catalog.charges[name]
    if slip := likely_slip(charge, value):
        return [slip]
    last = stored_charge(rates, name, add_months(month, -1)).value or stored_charge(rates, name, month).value
    if last and _is_jump(charge, last, value):
        return [
            f"{charge.label} would jump from {measure(last, charge.unit)} to {measure(value, charge.unit)}."
        ]
    return []


def _is_jump(charge: CurrentCharge, last: Decimal, value: Decimal) -> bool:
    """What may be a credit swings around zero, so only a tenfold size tells. Of weather, not even that."""
    if charge.signed:
        return charge.when_unset != "normal_weather" and abs(value) >= 10 * abs(last)
    return abs(value - last) * 2 >= last


def stored_charge(
    rates: Rates, name: str, day: date, sheet_date: date | None = None, year_start: date | None = None
) -> ChargeUsed:
    """The office's value for `day`.

    One that replaces a sheet's rate lasts until a newer sheet: that of `sheet_date`, or else those in force.
    In a year, a value's age is counted from `year_start`, so that what the first bill has lasts all twelve.
    """
    charge, this_month = rates.catalog.charges[name], month_of(day)
    if charge.when_unset != "sheet_rate" and name in rates.stored.get(this_month, ()):
        return ChargeUsed(name, charge.label, charge.unit, rates.stored[this_month][name], this_month)
    if charge.when_unset == "sheet_rate":
        dates = [sheet_date] if sheet_date else [each.effective for each in sheets_using(rates, name, day)]
        oldest = month_of(min(dates, default=date.min))
    elif charge.when_unset == "normal_weather":
        oldest = this_month
    else:
        oldest = add_months(year_start or day, -CARRY_FORWARD_MONTHS)
    months = (
        month for month, values in rates.stored.items() if name in values and oldest <= month <= this_month
    )
    if month := max(months, default=None):
        return ChargeUsed(name, charge.label, charge.unit, rates.stored[month][name], month)
    return ChargeUsed(name, charge.label, charge.unit)


def sheets_using(rates: Rates, name: str, day: date) -> list[Edition]:
    """The sheets in force on `day` that have a charge priced by this current charge."""
    editions = (each for provider in rates.catalog.providers for each in rates.in_force(provider, day))
    return [
        each for each in editions if any(name in current_charges(charge) for charge in each.sheet.charges)
    ]


class CurrentCharges:
    """Looks up one bill's current charges, and remembers which of them it needed."""

    def __init__(
        self, rates: Rates, typed: Mapping[str, Decimal], day: date, year_start: date | None = None
    ) -> None:
        self._rates, self._typed, self._day, self._year_start = rates, typed, day, year_start
        self._used: dict[str, ChargeUsed] = {}
        self._normal_weather = False

    def value(self, name: str, sheet_date: date | None = None) -> Decimal | None:
        charge = self._rates.catalog.charges[name]
        if name in self._typed:
            found = ChargeUsed(name, charge.label, charge.unit, self._typed[name])
        else:
            found = stored_charge(self._rates, name, self._day, sheet_date, self._year_start)
        if found.value is not None or charge.when_unset == "required":
            self._used[name] = found
        elif charge.when_unset == "normal_weather":
            self._normal_weather = True
        return found.value

    def apart(self) -> "CurrentCharges":
        """The same values, for a bill that is only tried out: what it uses is not remembered here."""
        return CurrentCharges(self._rates, self._typed, self._day, self._year_start)

    def is_required(self, name: str) -> bool:
        return self._rates.catalog.charges[name].when_unset == "required"

    @property
    def used(self) -> tuple[ChargeUsed, ...]:
        return tuple(self._used.values())

    def notices(self) -> Iterator[Notice]:
        typed: list[ChargeUsed] = []
        carried: dict[date, list[ChargeUsed]] = {}
        this_month = month_of(self._day)
        for charge in self._used.values():
            if charge.name in self._typed:
                typed.append(charge)
            elif charge.month and charge.month != this_month:
                carried.setdefault(charge.month, []).append(charge)
        for slip in filter(None, map(self._slip, self._used.values())):
            yield Notice(LIKELY_SLIP, verbatim(slip))
        if typed:
            yield Notice("typed_charge", say("Typed on this estimate: {charges}.", charges=_listed(typed)))
        for month in sorted(carried):
            text = say(
                "Carried forward from {month}, the latest on record: {charges}.",
                month=month_and_year(month),
                charges=_listed(carried[month]),
            )
            gist = say(
                "Prices that change monthly are those of {month}, the latest on record.",
                month=month_and_year(month),
            )
            yield Notice("charge_carried_forward", text, gist)
        if self._normal_weather:
            text = say("Normal weather is assumed, since the month's gas weather adjustment is not set.")
            yield Notice("normal_weather", text)

    def _slip(self, used: ChargeUsed) -> str | None:
        if used.name in self._typed:
            return likely_slip(self._rates.catalog.charges[used.name], self._typed[used.name])
        if used.month and (slip := unconfirmed_slip(self._rates, used.name, used.month)):
            return f"{slip} It is stored for {month_and_year(used.month)}. {_CURE}"
        return None


def _listed(charges: list[ChargeUsed]) -> tuple[Phrase, ...]:
    return tuple(
        say("{label} {value}", label=say(charge.label), value=measure(charge.value, charge.unit))
        for charge in charges
        if charge.value is not None
    )
