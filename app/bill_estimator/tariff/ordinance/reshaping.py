"""A printed price with other blocks, or with a season of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Amount, Code, Price, Record, Text, Whole
from bill_estimator.parsing.text import quoted
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.charges import Block, Blocks, Charge, Rate
from bill_estimator.tariff.kinds.common import ALL_YEAR, AnyCharge
from bill_estimator.tariff.ordinance.prices import SheetPrice


@dataclass(frozen=True)
class Step(Record):
    rate: Price
    up_to: Amount | None = None  # the last has none


@dataclass(frozen=True)
class Season(Record):
    """One charge's price in some months. A single step is one price for all use."""

    months: tuple[Whole, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Reshaped(Record):
    """All that the sheet of `code` is to charge under `label`."""

    code: Code
    label: Text
    seasons: tuple[Season, ...]

    @property
    def key(self) -> str:
        return f"{self.code}/{self.label}"


def printed_prices(sheet: Sheet) -> list[Rate | Blocks]:
    """The charges that can be reshaped: all but those whose label another kind of charge has too."""
    others = {each.label for each in sheet.charges if not isinstance(each, Rate | Blocks)}
    return [each for each in sheet.charges if isinstance(each, Rate | Blocks) and each.label not in others]


def season_of(charge: Rate | Blocks) -> Season:
    months = tuple(sorted(charge.months)) or ALL_YEAR
    if isinstance(charge, Rate):
        return Season(months, (Step(charge.rate),))
    return Season(months, tuple(Step(block.rate, block.up_to) for block in charge.blocks))


def with_season(seasons: Sequence[Season], new: Season) -> tuple[Season, ...]:
    """The other seasons give up its months, and those with the same price become one."""
    by_month = {month: each.steps for each in (*seasons, new) for month in each.months}
    prices = dict.fromkeys((new.steps, *by_month.values()))
    return tuple(
        Season(tuple(month for month in ALL_YEAR if by_month.get(month) == steps), steps) for steps in prices
    )


def reshaped_sheet(sheet: Sheet, new: Reshaped) -> Sheet:
    """The seasons stand where the first charge of their label stood."""
    old = [each for each in printed_prices(sheet) if each.label == new.label]
    if not old:
        raise Refused(f"Code {new.code} has no printed price called {quoted(new.label)}.")
    charges: list[Charge] = []
    for charge in sheet.charges:
        if charge is old[0]:
            charges += [_charge(_model(old, season), season) for season in new.seasons]
        elif charge.label != new.label:
            charges.append(charge)
    return replace(sheet, charges=tuple(charges))


def _model(old: Sequence[Rate | Blocks], season: Season) -> Rate | Blocks:
    """The charge whose other terms the season keeps: the one that was billed in its months."""
    return next((each for each in old if any(map(each.is_billed_in, season.months))), old[0])


def _charge(model: Rate | Blocks, season: Season) -> Rate | Blocks:
    model = replace(model, months=() if season.months == ALL_YEAR else season.months)
    shared = {field.name: getattr(model, field.name) for field in fields(AnyCharge)}
    if len(season.steps) == 1:
        rate = season.steps[0].rate
        plain = Rate(kind="rate", rate=rate, negotiated=model.negotiated, **shared)
        return replace(model, rate=rate) if isinstance(model, Rate) else plain
    if reason := why_no_blocks(model):
        raise Refused(reason)
    return Blocks(kind="blocks", blocks=_blocks(season.steps), negotiated=model.negotiated, **shared)


def why_no_shape(figure: SheetPrice, *, season: bool) -> str:
    """Nothing, if its charge can be given a season, or else blocks."""
    for charge in printed_prices(figure.edition.sheet):
        if charge is figure.charge:
            return "" if season else why_no_blocks(charge)
    wanted = "a season" if season else "blocks"
    return f"{figure.place} cannot be given {wanted} here: only a single price or a price in blocks can."


def why_no_blocks(charge: Rate | Blocks) -> str:
    """Nothing, if it can have them."""
    if not charge.quantity:
        return f"{charge.label} does not go by use, so it has no blocks."
    if isinstance(charge, Rate):
        for term, words in (
            (charge.credit, "is a credit"),
            (charge.replaced_by, "may be replaced by a current charge"),
            (charge.waived_with, "may be waived"),
            (charge.to_tenants_when, "may be billed to tenants"),
            (charge.decrement, "has a rider decrement"),
        ):
            if term:
                return f"{charge.label} {words}, so it must stay a single price, with no blocks."
    return ""


def _blocks(steps: Sequence[Step]) -> tuple[Block, ...]:
    blocks, above = [], Decimal(0)
    for count, step in enumerate(steps[:-1], 1):
        if step.up_to is None or step.up_to <= above:
            raise Refused(f"Block {count} must end above {above:,f}.")
        blocks.append(Block(above, step.rate, step.up_to))
        above = step.up_to
    return (*blocks, Block(above, steps[-1].rate))
