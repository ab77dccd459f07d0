"""The entries of a Green Button file, read as a stream. Only links, reading types and readings are kept."""

import codecs
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import FIRST_YEAR, LAST_YEAR
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import MEGABYTE, marked_encoding
from bill_estimator.tables.dates import instant_in
from bill_estimator.tables.limits import HAS_ENTITIES
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.series import Reading
from bill_estimator.usage.zone import DAY

_CHUNK = MEGABYTE // 4
_LONGEST_TAG = MEGABYTE
LONGEST_READING = 400 * DAY
_PARTS, _WHOLE = frozenset({"tou", "cpp", "consumptionTier"}), ("", "")
_RESOURCES = frozenset({"UsagePoint", "MeterReading", "ReadingType", "IntervalBlock"})
_KEPT = frozenset({
    "start", "duration", "value", "quality", "readingQuality",
    "kind", "uom", "powerOfTenMultiplier", "flowDirection", "commodity", "intervalLength",
    "accumulationBehaviour", "unitOfMeasure", "secondsPerInterval", "serviceType", "servicePointId",
    "defaultQuality", "dataQualifier", "tou", "cpp", "consumptionTier",
})  # fmt: skip
# ESPI's codes for a reading that is estimated from a like day, interpolated or forecast.
ESTIMATES = frozenset({"8", "9", "12", "estimated"})

Fields = dict[str, str]


class Marks(NamedTuple):
    """What a reading says of itself that its ReadingType could also say."""

    part: tuple[str, str]
    has_quality: bool


@dataclass(repr=False)
class Run:
    """Readings with no times of their own, which follow one another through their block."""

    start: int = 0
    duration: int = 0
    count: int = 0
    readings: list[tuple[int, Marks, Reading]] = field(default_factory=list)  # each with its position


@dataclass(repr=False)
class FeedEntry:
    links: dict[str, list[str]] = field(default_factory=dict)  # by relation
    resources: dict[str, Fields] = field(default_factory=dict)  # by the name of the element
    readings: dict[Marks, list[Reading]] = field(default_factory=dict)  # with no length, where none is given
    runs: list[Run] = field(default_factory=list)

    def link(self, relation: str) -> str:
        return self.links.get(relation, [""])[0]


def part_of(fields: Fields) -> tuple[str, str]:
    """The time of use and the tier. 0 is ESPI's code for none."""
    time, peak, tier = (fields.get(name, "").lstrip("0") for name in ("tou", "cpp", "consumptionTier"))
    return f"{time} {peak}" if peak else time, tier


def entries_in(data: bytes, job: Job) -> list[FeedEntry]:
    reader = _Reader()
    # Everything that is kept is ASCII, so a name in another code page can do no harm.
    decoder = codecs.getincrementaldecoder(marked_encoding(data) or "utf-8")("replace")
    fed = 0
    try:
        for start in range(0, len(data), _CHUNK):
            job.report(start / len(data))
            text = decoder.decode(data[start : start + _CHUNK]).replace("\x1a", "")
            chunk = (text if start else text.lstrip("\ufeff \t\r\n")).encode()
            reader.parser.Parse(chunk)
            fed += len(chunk)
            if fed - reader.parser.CurrentByteIndex > _LONGEST_TAG:
                raise Refused(f"The XML is damaged at line {reader.line}: a tag there never ends.")
        reader.parser.Parse(b"", True)
        reader.end_run()
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise Refused(f"The XML is damaged or cut short at line {error.lineno} ({cause}).") from error
    job.leave_out(reader.bad, reader.count)
    return [entry for entry in reader.entries if entry.resources or entry.readings or entry.runs]


class _Reader:
    """Prefixes are dropped rather than resolved, since real files get their namespaces wrong."""

    def __init__(self) -> None:
        self.entries = [FeedEntry()]
        self.count = 0  # of readings
        self.bad: list[BadLine] = []
        self._text: list[str] = []
        self._resource: Fields = {}
        self._fields = self._resource
        self._run = Run()
        self._numbers: dict[str, Decimal] = {}
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.SkippedEntityHandler = lambda _name, _is_parameter: _refuse_entities()

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber

    def _doctype(self, name: str, system: str | None, public: str | None, has_declarations: int) -> None:
        if has_declarations or system:
            _refuse_entities()

    def _start(self, tag: str, attributes: Fields) -> None:
        self._text.clear()
        name = tag.rpartition(":")[2]
        if name == "IntervalReading":
            self._fields = {}
        elif name == "link":
            links = self.entries[-1].links.setdefault(attributes.get("rel", ""), [])
            links.append(attributes.get("href", "").strip().rstrip("/"))
        elif name == "entry":
            self.entries.append(FeedEntry())
        elif name in _RESOURCES:
            self._fields = self._resource = self.entries[-1].resources.setdefault(name, {})

    def _end(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        if name in _KEPT:
            # A reading can have several qualities, and is an estimate if any of them says so.
            if name != "quality" or self._fields.get(name, "").lower() not in ESTIMATES:
                self._fields[name] = "".join(self._text).strip()
        elif name == "IntervalReading":
            self.count += 1
            try:
                self._take(self._fields)
            except BadLines as found:
                self.bad += found.lines
            self._fields = self._resource
        elif name in _RESOURCES or name == "entry":
            self.end_run()
            self._fields = self._resource = {}

    def _take(self, fields: Fields) -> None:
        self._run.count += 1
        if not fields.get("value"):
            return
        quality = fields.get("quality") or fields.get("readingQuality", "")
        start = self._start_of(fields, self.line) if "start" in fields else 0
        value = self._number(fields["value"], "value")
        reading = Reading(start, start + self._length(fields), value, quality.lower() in ESTIMATES, self.line)
        marks = Marks(_WHOLE if _PARTS.isdisjoint(fields) else part_of(fields), bool(quality))
        if start:
            self.entries[-1].readings.setdefault(marks, []).append(reading)
        else:
            self._run.readings.append((self._run.count - 1, marks, reading))

    def end_run(self) -> None:
        run, self._run = self._run, Run()
        if run.readings:
            run.start = self._start_of(self._resource, run.readings[0][2].line)
            run.duration = int(self._number(self._resource.get("duration") or "0", "duration"))
            self.entries[-1].runs.append(run)

    def _start_of(self, fields: Fields, line: int) -> int:
        start = instant_in(fields.get("start", ""))
        if start is None:
            years = f"{FIRST_YEAR} to {LAST_YEAR}"
            raise BadLines([BadLine(line, f"has a reading with no start time in the years {years}")])
        return start

    def _length(self, fields: Fields) -> int:
        length = self._number(fields.get("duration") or "0", "duration")
        if not 0 <= length <= LONGEST_READING:
            raise BadLines([BadLine(self.line, "has a duration that no reading can have")])
        # A duration of 899 seconds is a quarter of an hour that ends at :59.
        return (int(length) + 30) // 60 * 60

    def _number(self, text: str, name: str) -> Decimal:
        if text not in self._numbers:
            try:
                self._numbers[text] = parse_number(text.replace(",", "?"))
            except Refused:
                raise BadLines([BadLine(self.line, f"has a {name} that is not a usable number")]) from None
        return self._numbers[text]


def _refuse_entities() -> NoReturn:
    raise Refused(HAS_ENTITIES)
