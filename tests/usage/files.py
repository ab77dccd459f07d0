"""Made-up usage files, and short ways to read them."""

import io
import zipfile
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import cache

import openpyxl

from bill_estimator.tariff.loading import bundled_rates
from bill_estimator.usage.zone import ORANGEBURG

rates = cache(bundled_rates)


def local(*parts):
    return datetime(*parts, tzinfo=ORANGEBURG)


def intervals(start, end, minutes=60):
    """Each interval's start and end on Orangeburg's clock, and kWh that differ from hour to hour."""
    step, moment, found = timedelta(minutes=minutes), start.astimezone(UTC), []
    while moment < end:
        kwh = Decimal(100 + int(moment.timestamp()) // 3600 * 37 % 97 * 4) * minutes / 6000
        found.append((moment.astimezone(ORANGEBURG), (moment + step).astimezone(ORANGEBURG), kwh))
        moment += step
    return found


def table(header, rows):
    return "\n".join([header, *rows]) + "\n"


def monthly(header, *rows):
    return table(f"Month,{header}", (f"2025-{at:02},{row}" for at, row in enumerate(rows, 1)))


def hourly(header, *rows):
    return table(f"Start,{header}", (f"2025-06-16 {at}:00,{row}" for at, row in enumerate(rows, 1)))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(*tabs, hidden=(), **named):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in [*((None, rows) for rows in tabs), *named.items()]:
        tab = book.create_sheet(name)
        tab.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            tab.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def entry(content, **links):
    tags = (f'<link rel="{rel}" href="{href}"/>' for rel, hrefs in links.items() for href in hrefs.split())
    return f"<entry>{''.join(tags)}<title>Sample Customer</title><content>{content}</content></entry>\n"


def element(name, **fields):
    return f"<{name}>{''.join(f'<{key}>{value}</{key}>' for key, value in fields.items())}</{name}>"


def reading(start, value, seconds=3600, extra=""):
    length = f"<duration>{seconds}</duration>" if seconds else ""
    period = f"<timePeriod>{length}<start>{int(start.timestamp())}</start></timePeriod>"
    return f"<IntervalReading>{extra}{period}<value>{value}</value></IntervalReading>\n"


def channel(readings, point=1, number=1, **reading_type):
    """A MeterReading, with its block and its ReadingType."""
    owner, kind = f"UsagePoint/{point}/MeterReading/{number}", f"ReadingType/{point}{number}"
    return (
        entry(f"<IntervalBlock>{''.join(readings)}</IntervalBlock>", up=f"{owner}/IntervalBlock")
        + entry("<MeterReading/>", self=owner, related=f"{owner}/IntervalBlock {kind}")
        + entry(element("ReadingType", **reading_type), self=kind)
    )


def usage_point(kind, point=1):
    content = f"<UsagePoint>{element('ServiceCategory', kind=kind)}</UsagePoint>"
    return entry(content, self=f"UsagePoint/{point}")


def feed(*entries):
    return f'<?xml version="1.0"?>\n<feed xmlns="http://www.w3.org/2005/Atom">\n{"".join(entries)}</feed>'


def kinds(usage):
    return {notice.kind for notice in usage.notices}


def told(usage):
    return " ".join(notice.text for notice in usage.notices)


def flows(usage):
    """The one meter's usage, and what it sent to the grid."""
    (meter,) = usage.meters
    return meter.total, sum(period.figures.get("kwh_exported", 0) for period in meter.periods)


def totals(usage):
    return [(meter.utility, str(meter.total)) for meter in usage.meters]


def spans(usage):
    return [(str(period.start), str(period.end), str(period.usage)) for period in usage.meters[0].periods]
