import pytest

from bill_estimator.document.model import Document, Row, Table
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import Customer
from tests.support import HOME, bill_of


@pytest.mark.parametrize("typed", ["=2+3", "+2", "-2+3", "@SUM(A1)", '"=2+3"'])
@pytest.mark.parametrize("before", ["", "Ann\n", "Ann\u2028", "Ann\n  ", "W" * 36 + " ", "W" * 70 + " "])
def test_a_users_text_never_starts_a_line_as_a_formula(typed, before):
    text = before + typed
    customer = {"name": text, "address": text, "account": text}
    items = [{"label": text, "amount": 1}, {"label": text, "amount": -1, "one_time": True}]
    printed = as_text(bill_document(bill_of(HOME[2], customer=customer, other_items=items)))
    assert printed.count(typed) == 5
    assert [line for line in printed.splitlines() if line.lstrip(' "').startswith(tuple("=+-@"))] == []


def test_a_wide_table_grows_so_that_its_labels_keep_thirty_letters():
    table = Table((Row("line", ("Label", *["$1,000,000"] * 6)),))
    document = Document(say("Title"), "", (), Customer(), (table,))
    assert as_text(document).splitlines()[-1] == "  Label".ljust(30) + "  $1,000,000" * 6
