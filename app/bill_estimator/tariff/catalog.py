"""What all rate books share: the providers, the inputs that a sheet may ask for, and the current charges."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from bill_estimator.parsing.fields import Flag, Number, Ratio, Record, Text, Whole
from bill_estimator.tariff.advice import Advice, FromYear, Measure, Word
from bill_estimator.tariff.customers import CustomerKind, Kind, UsualRates
from bill_estimator.tariff.slips import Slip

Utility = Literal["electric", "gas", "water", "wastewater"]
Area = str  # a key of its provider's `areas`

UTILITIES: tuple[Utility, ...] = get_args(Utility)

SALES_TAX, HEAT_FACTOR = "sales_tax_percent", "heat_factor"  # the two charges that every provider has
USUAL_TIME_ZONE = "America/New_York"
TAP = "tap"  # the one input whose choices a sheet may add to


@dataclass(frozen=True)
class Input(Record):
    label: str
    kind: Literal["number", "count", "power_factor", "flag", "choice", "counts"] = "number"
    unit: str = ""
    hint: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    usual: str = ""  # the choice that a new form starts with
    metered: Flag = False  # two meter readings can stand in for it
    monthly: Flag = False  # it varies by month, so the Year view has a column for it
    excludes: str = ""
    within: str = ""  # another sheet's input that this one cannot exceed
    large: Number | None = None  # from here up, the form shows `large_hint`
    large_hint: str = ""
    made_of: dict[str, Number] = field(default_factory=dict)  # the same use, in another sheet's inputs
    from_year: FromYear | None = None
    local: Flag = False  # `hint` and `from_year` come from the bundled ordinances, and hold for no others


@dataclass(frozen=True)
class CurrentCharge(Record):
    """A charge that the ordinances name and give no figure for."""

    label: str
    unit: str
    utility: Utility | None = None
    when_unset: Literal["required", "no_line", "normal_weather", "sheet_rate"] = "required"
    everyday: Flag = False
    signed: Flag = False
    slip_above: Number | None = None  # not a rate: a value past this is probably cents typed as dollars
    slip_below: Number | None = None


@dataclass(frozen=True)
class Provider(Record):
    """Whose rates they are. The catalog has the bundled ones, and `providers.toml` an office's own."""

    name: Text
    short_name: Text
    time_zone: str = USUAL_TIME_ZONE
    areas: dict[Area, Text] = field(default_factory=dict)  # each with its label
    systems: tuple[Area, ...] = ()  # areas that are no places, and so are chosen on the service
    days_in_month: Ratio | None = None  # its rule for part months
    charges: dict[str, CurrentCharge] = field(default_factory=dict)  # those that the office has declared
    is_bundled: Flag = True  # only then do the bundled ordinances' words and hints hold for it
    describes_homes: Flag = False  # the typical homes were fitted to its climate

    @property
    def locations(self) -> dict[Area, str]:
        """Where an address can be, each with its label. A new estimate starts in the first."""
        return {area: label for area, label in self.areas.items() if area not in self.systems}


@dataclass(frozen=True)
class Catalog(Record):
    version: Whole
    providers: dict[str, Provider]
    inputs: dict[str, Input]
    charges: dict[str, CurrentCharge]
    slips: tuple[Slip, ...] = ()
    advice: dict[str, tuple[Advice, ...]] = field(default_factory=dict)  # by provider
    measures: dict[str, Measure] = field(default_factory=dict)
    words: tuple[Word, ...] = ()
    # The bundled limits' notes. They only restate their figures, which a printout words for itself.
    stock_notes: tuple[str, ...] = ()
    customers: dict[Kind, CustomerKind] = field(default_factory=dict)
    usual_rates: dict[str, dict[Kind, UsualRates]] = field(default_factory=dict)  # by provider

    def charges_of(self, provider: str) -> dict[str, CurrentCharge]:
        """The current charges that this provider's sheets may use, and that its supervisor sets."""
        own = self.providers[provider]
        if not own.is_bundled:
            return own.charges | {name: self.charges[name] for name in (HEAT_FACTOR, SALES_TAX)}
        others = {name for each in self.providers.values() if not each.is_bundled for name in each.charges}
        return {name: charge for name, charge in self.charges.items() if name not in others} | own.charges
