from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.amounts import amount_in, decimal_mark, money_in
from bill_estimator.tables.formats.files import tabs_of
from bill_estimator.tables.formats.rows import trimmer
from bill_estimator.tables.questions import Question


@pytest.mark.parametrize(
    "cell", ["-12.50", "(12.50)", " $(12.50)", "$ (12.50)", "12.50-", "12.50 CR", "cr 12.50"]
)
def test_a_credit(cell):
    assert money_in(cell) == Decimal("-12.5")


@pytest.mark.parametrize(
    ("cell", "mark", "meant"),
    [
        (" $-   ", "point", "0"),
        ("$1,234.50 DR", "point", "1234.5"),
        ("1.234,50", "comma", "1234.5"),
        ("1 234,50", "comma", "1234.5"),
        ("1.234e0", "comma", "1.234"),
    ],
)
def test_money(cell, mark, meant):
    assert money_in(cell, mark) == Decimal(meant)


@pytest.mark.parametrize("cell", ["", "void", "12,5"])
def test_what_is_no_money(cell):
    with pytest.raises(Refused):
        money_in(cell)


@pytest.mark.parametrize(
    ("own", "others", "separator", "mark"),
    [
        (["12"], [], ";", "point"),
        (["1,5", "2.5"], [], ";", "point"),
        (["1,5"], [], ",", "comma"),
        (["1,200"], [], "\t", "point"),
        (["1,200"], ["4.50"], ";", "point"),
        (["1,200"], ["4,50"], ";", "comma"),
        (["1,200", "4,50"], ["4.50"], ";", "comma"),
        (["1,200", "4.50"], ["4,50"], ";", "point"),
        (["1,200", "4,50", "5,50"], [], "\t", "comma"),
        (["1,200", "4,50"], [], "\t", None),
        (["1,200", "4,50", "4.50"], [], ";", None),
        (["1.200"], [], ";", None),
        (["1,200"], ["4,50", "1,300"], "\t", "comma"),
        (["1 234,5 kWh", "(2,5)"], [], ",", "comma"),
    ],
)
def test_the_decimal_mark_is_proved_or_asked(own, others, separator, mark):
    if mark:
        assert decimal_mark(own, others, separator) == mark
    else:
        with pytest.raises(Question):
            decimal_mark(own, others, separator)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_stray_nuls_are_padding(tmp_path, encoding):
    (tmp_path / "export").write_bytes(("Name,Usage\nZoë" + "\0" * 150 + ",12\0\n\0\0\0").encode(encoding))
    (tab,) = tabs_of(tmp_path / "export")
    assert [row.cells for row in tab.rows] == [["Name", "Usage"], ["Zoë", "12"]]


def test_nuls_among_other_control_bytes_are_no_table(tmp_path):
    (tmp_path / "export").write_bytes(b"Name,Usage\n\x02\0\x81,12\n")
    with pytest.raises(Refused, match="not a CSV"):
        tabs_of(tmp_path / "export")


def test_cells_are_made_plain():
    cells = ["\uff11\uff19", "\ufeff1\u200b2", "a\tb", "a  b", " a", "a ", "'0012", '="0012"']
    assert [trimmer()([cell])[0] for cell in cells] == ["19", "12", "a b", "a b", "a", "a", "0012", "0012"]


@pytest.mark.parametrize(
    ("cell", "mark", "value", "estimated"),
    [("1.200", "point", "1.2", False), ("1.200", "comma", "1200", False), ("1 200-", "point", "-1200", False),
     ("45 kWh (est)", "point", "45", True)],
)  # fmt: skip
def test_a_figure_of_usage(cell, mark, value, estimated):
    amount = amount_in(cell, mark)
    assert (amount.value, amount.estimated) == (Decimal(value), estimated)


@pytest.mark.parametrize("cell", ["45 apples", "many"])
def test_what_is_no_figure_of_usage(cell):
    with pytest.raises(Refused):
        amount_in(cell, "point")
