"""What an export leaves open: its own codes and sizes, the unit of its usage, and the order of its dates.

Each possible answer is tried on a few rows, and the one that makes their amounts agree is suggested.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import localcontext

from bill_estimator.checking.export.answers import (
    AS_BILLED,
    DATE_ORDER,
    NO_RATE,
    UNITS,
    USAGE_UNIT,
    Answers,
    Topic,
    code_topic,
    size_topic,
    tap_sizes,
    unit_topic,
)
from bill_estimator.checking.export.cells import choice_in, code_in, day_in, is_given, is_zero, says_total
from bill_estimator.checking.export.roles import CODE, DATE, TAP, UNIT, USAGE
from bill_estimator.checking.export.rows import RowReader
from bill_estimator.checking.export.shapes import ServiceRows
from bill_estimator.checking.implied.charges import implied_charges
from bill_estimator.checking.model import Billed
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.rating.charges.current import likely_slip
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.tables.formats.rows import Row
from bill_estimator.tables.messages import counted
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

MOST_ASKED = 100  # own codes, and as many sizes: the commonest
_ALL_UNITS = dict.fromkeys(unit for units in UNITS.values() for unit in units)
_SAMPLE = 8  # rows on which an answer is tried
_FEWEST = 3  # rows. Two can fit some figure by chance


@dataclass(frozen=True)
class ExportQuestion:
    topic: Topic
    name: str  # of what is asked about: `Code “E-RES”`
    rows: int
    options: Mapping[str, str]  # labels by answer
    answer: str | None  # the one that was given, or else the one that the amounts suggest
    is_answered: bool
    why: str = ""  # what the amounts show


def questions_about(
    rows: ServiceRows,
    answers: Answers,
    rates: Rates,
    provider: str,
    progress: Callable[[float], None] = lambda share: None,
) -> list[ExportQuestion]:
    """Those that are open, and those that `answers` settle. `progress` may raise `Cancelled`."""
    survey = _Survey(rows, answers, rates, provider, lambda: progress(0))
    with localcontext(EXACT):
        codes = list(survey.codes())
        units, sizes = survey.units(), list(survey.sizes())
        # A size shows in the amounts only once the unit is right, and a unit only once the sizes are.
        return [*codes, *sizes, *(survey.units() if sizes else units), *survey.date_order()]


class _Survey:
    """Each step goes on from what the steps before it suggested."""

    def __init__(
        self, rows: ServiceRows, answers: Answers, rates: Rates, provider: str, pause: Callable[[], None]
    ) -> None:
        self._rows, self._given, self._rates, self._provider = rows, answers, rates, provider
        self._pause, self._answers = pause, dict(answers)
        self._schedules = {
            code: rates.nearest_schedule(provider, code, date.max) for code in rates.codes(provider)
        }
        self._sizes = tap_sizes(rates, provider)
        self._by_code: dict[str, list[Row]] = defaultdict(list)
        dated = {cell for cell in set(rows.cells(DATE)) if day_in(cell, rows.date_order)}
        for table in rows.tables:
            for row in table.rows:
                if row.cell(rows.columns[DATE]) in dated:
                    self._by_code[row.cell(rows.columns[CODE]).upper()].append(row)

    def codes(self) -> Iterator[ExportQuestion]:
        own = {
            cell: rows
            for cell, rows in self._by_code.items()
            if code_topic(cell) in self._given
            or (cell and not self._code_of(cell) and not says_total([cell]))
        }
        options = {code: _code_label(each) for code, each in self._schedules.items()}
        options[NO_RATE] = "None: it has no rate here"
        for cell, rows in _commonest(own):
            topic = code_topic(cell)
            found = (
                ([], "") if self._given.get(topic) in options else self._fitting_codes(topic, _sample(rows))
            )
            yield self._question(topic, f"Code “{cell}”", len(rows), options, *found)

    def units(self) -> list[ExportQuestion]:
        """Not asked where the amounts show that the usage is in the rate sheets' own unit."""
        by_topic: dict[Topic, list[Row]] = defaultdict(list)
        samples: dict[Topic, list[Row]] = defaultdict(list)
        billed_in: dict[Topic, set[str]] = defaultdict(set)
        for cell, rows in self._by_code.items():
            schedule = self._schedules.get(self._code_of(cell))
            if schedule and (name := metered_input(schedule)) and schedule.utility != "electric":
                topic, bare = unit_topic(schedule.utility), self._without_a_unit(rows)
                by_topic[topic] += bare
                samples[topic] += _sample(bare)
                billed_in[topic].add(schedule.inputs[name].unit)
        questions = []
        for topic, rows in by_topic.items():
            own, utility = billed_in[topic], topic[1]
            options = {AS_BILLED: f"{' or '.join(sorted(own, reverse=True))}, as on the rate sheets"}
            options |= {unit: label for unit, label in UNITS[utility].items() if {unit} != own}
            best, why = self._best(topic, list(options), samples[topic])
            if rows and (topic in self._given or best != [AS_BILLED]):
                name = f"Unit of the {utility} usage"
                only = best if len(best) == 1 else []
                questions.append(self._question(topic, name, len(rows), options, only, why))
        return questions

    def sizes(self) -> Iterator[ExportQuestion]:
        """A billing system may number its sizes, so that its 2 is a 1″ tap. The amounts show that too."""
        by_cell: dict[str, list[Row]] = defaultdict(list)
        for cell, rows in self._by_code.items() if TAP in self._rows.columns else ():
            if (code := self._code_of(cell)) and TAP in self._schedules[code].inputs:
                for row in rows:
                    by_cell[row.cell(self._rows.columns[TAP])].append(row)
        for cell, rows in _commonest({cell: rows for cell, rows in by_cell.items() if is_given(cell)}):
            topic, ours, sample = size_topic(cell), choice_in(cell, self._sizes), _sample(rows)
            best, why = self._best(topic, list(self._sizes), sample)
            question = self._question(topic, f"Tap size “{cell}”", len(rows), self._sizes, best, why)
            if ours not in self._sizes or question.is_answered:
                yield question
            elif best and ours not in best and len(rows) >= _FEWEST:
                # It may as well be a fault in the billing, which taking the other size would hide.
                size = self._sizes[best[0]]
                why = f"It was billed as {size}. Choose that only if the billing system numbers its sizes."
                yield replace(question, answer=ours, why=why)

    def date_order(self) -> Iterator[ExportQuestion]:
        question = self._rows.date_question
        if question and (DATE_ORDER in self._given or self._order_matters(list(question.options))):
            count = sum(map(len, self._by_code.values()))
            yield self._question(DATE_ORDER, "Order of the dates", count, question.options, [], "")

    def _question(
        self, topic: Topic, name: str, rows: int, options: Mapping[str, str], best: Sequence[str], why: str
    ) -> ExportQuestion:
        if self._given.get(topic) in options:
            return ExportQuestion(topic, name, rows, options, self._given[topic], is_answered=True)
        if not best:
            return ExportQuestion(topic, name, rows, options, None, False, "The amounts do not show it.")
        self._answers[topic] = best[0]
        return ExportQuestion(topic, name, rows, options, best[0], False, why)

    def _code_of(self, cell: str) -> str:
        """Blank where it stands for none of the rate books' codes."""
        code = self._answers.get(code_topic(cell), code_in(cell, self._schedules))
        return code if code in self._schedules else ""

    def _without_a_unit(self, rows: list[Row]) -> list[Row]:
        columns = self._rows.columns
        if USAGE not in columns or self._rows.usage_unit:
            return []
        if UNIT in columns:
            rows = [row for row in rows if not is_given(row.cell(columns[UNIT]))]
        at = columns[USAGE]
        return [row for row in rows if (cell := row.cell(at))[-1:].isdigit() and not is_zero(cell)]

    def _fitting_codes(self, topic: Topic, sample: Sequence[Row]) -> tuple[list[str], str]:
        """Of codes that share a sheet, and so all its prices, only the first is tried."""
        codes = [code for code, each in self._schedules.items() if code == each.sheet.codes[0]]
        best, why = self._best(topic, codes, sample)
        best, why = (best, why) if best else self._best_but_for_supply(topic, codes, sample)
        for unit in _ALL_UNITS if self._without_a_unit(list(sample)) else ():
            if not best:
                metered = [
                    code
                    for code in codes
                    if unit in UNITS.get(unit_topic(self._schedules[code].utility)[1], ())
                ]
                best, why = self._best(topic, metered, sample, {(USAGE_UNIT, each): unit for each in UNITS})
        return best, f"{why} They also fit {' and '.join(best[1:4])}." if best[1:] else why

    def _best(
        self, topic: Topic, options: Sequence[str], sample: Sequence[Row], besides: Answers | None = None
    ) -> tuple[list[str], str]:
        """The answers at which the most rows agree, provided that these are a third of the rows or more."""
        counts = {each: self._agreeing(sample, {**(besides or {}), topic: each}) for each in options}
        most = max([1, *counts.values()])
        best = [each for each, count in counts.items() if count == most]
        # A wrong unit hardly ever gives a right amount, so one row is enough to confirm the sheets' own.
        enough = most * 3 >= len(sample) or best == [AS_BILLED]
        return best if enough else [], f"{_share(most, sample)} to the cent."

    def _best_but_for_supply(
        self, topic: Topic, codes: Sequence[str], sample: Sequence[Row]
    ) -> tuple[list[str], str]:
        """The codes at which most rows agree on one credible value of a current charge."""
        charges, counts = self._rates.catalog.charges, {}
        for code in codes:
            bills = self._bills(sample, {topic: code})
            bills = [
                bill
                for bill in bills
                if bill.rated_service.pricer.month == bills[0].rated_service.pricer.month
            ]
            found = [each for each in implied_charges(bills, self._pause) if each.confirmed]
            if found and not any(likely_slip(charges[each.charges[0]], each.value) for each in found):
                counts[code] = len({bill.amount for bill in found[0].bills})
        most = max([*counts.values(), _FEWEST, len(sample) // 2 + 1])
        best = [code for code, count in counts.items() if count == most]
        return best, f"{_share(most, sample)} on one supply charge."

    def _agreeing(self, sample: Sequence[Row], trial: Answers) -> int:
        """A row whose size is not known yet counts if it agrees at any size."""
        self._pause()
        at, answers = self._rows.columns.get(TAP), {**self._answers, **trial}
        cells = {row.cell(at) for row in sample if self._takes_tap(row, answers)} if at is not None else set()
        odd = {size_topic(cell) for cell in cells if choice_in(cell, self._sizes) not in self._sizes}
        unknown = odd - answers.keys()
        trials = [{**trial, **dict.fromkeys(unknown, size)} for size in self._sizes] if unknown else [trial]
        return len(
            {
                (bill.source.line, bill.code)
                for each in trials
                for bill in self._bills(sample, each)
                if bill.agrees
            }
        )

    def _takes_tap(self, row: Row, answers: Answers) -> bool:
        cell = row.cell(self._rows.columns[CODE])
        schedule = self._schedules.get(answers.get(code_topic(cell), code_in(cell, self._schedules)))
        return bool(schedule and TAP in schedule.inputs and is_given(row.cell(self._rows.columns[TAP])))

    def _bills(self, sample: Sequence[Row], trial: Answers) -> list[Billed]:
        reader = RowReader(self._rows, {**self._answers, **trial}, self._rates, self._provider)
        return [bill for row in sample if isinstance(bill := reader.bill_in(row), Billed)]

    def _order_matters(self, orders: Sequence[str]) -> bool:
        """Not where the amounts favor the usual order, nor where every order gives the same findings."""
        sample = [row for rows in self._by_code.values() for row in _sample(rows)]
        sample += {
            (cell, row.cell(self._rows.columns[DATE])): row
            for cell, rows in self._by_code.items()
            for row in rows
        }.values()
        usual, *others = (self._bills(sample, {DATE_ORDER: order}) for order in orders)
        rivals = [bills for bills in others if bills and _count_agreeing(bills) >= _count_agreeing(usual)]
        if any(_totals(bills) != _totals(usual) for bills in rivals):
            return True
        by_month = defaultdict(list)
        for bill in usual if rivals else ():
            by_month[bill.rated_service.pricer.month].append(bill)
        return any(map(implied_charges, by_month.values()))  # it would be stored under a guessed month


def _code_label(schedule: Schedule) -> str:
    """`4D  Water, General Service, Outside city`."""
    areas = " or ".join(schedule.provider.areas.get(area, area) for area in schedule.sheet.areas)
    parts = (schedule.utility.capitalize(), schedule.sheet.name, areas)
    return f"{schedule.code}  {', '.join(filter(None, parts))}"


def _share(count: int, sample: Sequence[Row]) -> str:
    return f"{count} of {counted(len(sample), 'row')} tried then agree{'s' * (count == 1)}"


def _count_agreeing(bills: Sequence[Billed]) -> int:
    return sum(bill.agrees for bill in bills)


def _totals(bills: Sequence[Billed]) -> list[object]:
    return [bill.rated_service.total for bill in bills]


def _sample(rows: Sequence[Row]) -> Sequence[Row]:
    return rows[:: (len(rows) - 1) // _SAMPLE + 1] if rows else rows


def _commonest(by_cell: Mapping[str, list[Row]]) -> list[tuple[str, list[Row]]]:
    return sorted(by_cell.items(), key=lambda each: -len(each[1]))[:MOST_ASKED]
