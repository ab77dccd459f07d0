import io
import random
import struct
import zipfile

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.limits import MAX_BYTES
from bill_estimator.tables.progress import Cancelled
from bill_estimator.tables.questions import Question
from bill_estimator.usage.reader import read_usage
from tests.usage.files import channel, feed, intervals, local, rates, reading, table, workbook, zipped

HISTORY = "Start,End,kWh\n1/15/2025,2/13/2025,1200\n2/14/2025,3/16/2025,950\n"
LOAD = intervals(local(2025, 1, 1), local(2025, 3, 1), 15)
CSV = table("Time,kWh", [f"{start:%Y-%m-%d %H:%M},{kwh}" for start, _, kwh in LOAD])
XML = feed(channel([reading(start, kwh * 1000, 900) for start, _, kwh in LOAD], uom=72))
BOOK = workbook([line.split(",") for line in HISTORY.split()])


def declaring(size, data):
    """A zip of one file, whose directory claims that it unpacks to `size`."""
    place = data.rindex(b"PK\1\2") + 24
    return data[:place] + struct.pack("<I", size) + data[place + 4 :]


def edited(book, old, new):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(Refused, match="limit of 200 MB"):
        read_usage(tmp_path / "large.csv", rates())


@pytest.mark.parametrize("name", ["missing.csv", ""])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(Refused, match="cannot be read"):
        read_usage(tmp_path / name, rates())


BAD = {
    "zip bomb": (declaring(MAX_BYTES + 1, zipped({"a.csv": HISTORY})), "limit of 200 MB"),
    "nested bomb": (
        zipped({"a.zip": declaring(MAX_BYTES - 1, zipped({"a.csv": HISTORY}))}),
        "limit of 200 MB",
    ),
    "understated size": (declaring(10, zipped({"a.csv": "0" * 100_000})), "damaged"),
    "zips in zips": (zipped({"a": zipped({"b": zipped({"c": zipped({"d": HISTORY})})})}), "zips within zips"),
    "many files": (zipped(dict.fromkeys(map(str, range(1001)), "")), "1,000 files"),
    "bzip2": (zipped({"a.csv": HISTORY}, zipfile.ZIP_BZIP2), "unusual"),
    "cut zip": (zipped({"a.csv": HISTORY})[:-9], "cut short"),
    "empty zip": (zipped({}), "no file that holds usage"),
    "one bad file": (
        zipped({"a": HISTORY, "b": HISTORY.replace("950", '"9').replace("1200", '"1')}),
        "File 2 of 2: Line 2",
    ),
    "entities": ('<!DOCTYPE feed [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><feed>&b;</feed>', "entities"),
    "utf-16 entities": ('<!DOCTYPE f [<!ENTITY a "b">]><f>&a;</f>'.encode("utf-16"), "entities"),
    "outside DTD": ('<!DOCTYPE feed SYSTEM "absent.dtd"><feed/>', "entities"),
    "workbook entities": (
        edited(BOOK, b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
        "entities",
    ),
    "far cell": (edited(BOOK, b'r="C3"', b'r="XFD1048576"'), "cells"),
    "broken workbook": (edited(BOOK, b"sheet1.xml", b"absent.xml"), "damaged"),
    "endless tag": ("<feed a='" + "a" * 2_000_000, "never ends"),
    "endless cell": (HISTORY + "a" * 200_000, "too long"),
    "pdf": (b"%PDF-1.7", "PDF"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook is damaged"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0", "not a CSV"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_files_are_refused_with_the_cause(read, name):
    content, cause = BAD[name]
    with pytest.raises(Refused, match=cause):
        read(content)


@pytest.mark.parametrize("content", [CSV, XML, BOOK, zipped({"a": CSV, "b": HISTORY})], ids=range(4))
def test_progress_rises_from_0_to_1_and_can_cancel(read, content):
    seen = []
    read(content, seen.append)
    assert (seen[0], seen[-1], seen) == (0, 1, sorted(seen))
    for stop in (0.01, 0.5, 0.9):

        def cancel(done, stop=stop):
            if done >= stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            read(content, cancel)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Zzyzx\nAccount,987654\nMeter,Month,kWh\n987654,Jan 2025,5\n9876541,Jan 2025,6\nZzyzx,,987654",
        "Month,Meter 987654 kWh,kwh987654,Name\nJan 2025,6,7,Zzyzx",
        "Month,kWh\nJan 2025,5\nFeb 2025,Zzyzx",
        "Month,kWh\nJan 2025,5\nZzyzx 987654,6\nMar 2025,7",
        feed(channel([reading(local(2025, 1, 1), "Zzyzx")], uom=72)),
        zipped({"Zzyzx.csv": "Zzyzx", "987654.csv": HISTORY}),
        zipped({"Zzyzx.csv": HISTORY}, zipfile.ZIP_STORED).replace(b"1200", b"1201"),
    ],
    ids=range(7),
)
def test_no_personal_detail_comes_out(read, text):
    try:
        told = repr(read(text))
    except Refused as refusal:
        told = f"{refusal} {refusal.options if isinstance(refusal, Question) else ''}"
    assert "zzyzx" not in told.lower()
    assert "987654" not in told


@pytest.mark.parametrize(
    "sample", [HISTORY, CSV[:400], feed(channel([reading(local(2025, 1, 1), 5)], uom=72))], ids=range(3)
)
def test_damage_ends_in_figures_or_a_refusal(read, sample):
    chance, outcomes = random.Random(6), set()
    for _ in range(150):
        data = bytearray(sample.encode())
        data[chance.randrange(len(data))] = chance.choice(b'09,;:-/."\n <e\xff')
        try:
            outcomes.add(all(meter.total >= 0 and meter.periods != () for meter in read(data).meters))
        except Refused:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
