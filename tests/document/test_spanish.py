import re
import tomllib

from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill import bill_document
from tests.document.wordings import in_the_program, with_words
from tests.support import HOME, HOME_CHARGES, ROOT, bill_of

SPANISH = translation("es")
FILES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in (ROOT / "resources" / "languages" / "es").glob("*.toml")
}


def test_every_wording_is_translated_and_none_is_left_over():
    assert [text for text in with_words() if text not in SPANISH] == []
    assert SPANISH.keys() - {*with_words(), *in_the_program(), *FILES["earlier-quotes"]} == set()


def test_a_customers_english_replaces_wordings_that_are_in_use_and_keeps_their_slots():
    english = translation("en")
    assert english.keys() <= {*with_words()}
    assert all(re.findall(r"\{\w+\}", text) == re.findall(r"\{\w+\}", english[text]) for text in english)


def test_no_two_files_translate_a_wording_differently():
    assert [text for words in FILES.values() for text in words if words[text] != SPANISH[text]] == []


def test_a_translation_keeps_its_slots():
    assert [
        text
        for text in SPANISH
        if set(re.findall(r"\{\w+\}", text)) != set(re.findall(r"\{\w+\}", SPANISH[text]))
    ] == []


def test_the_figures_are_the_same_and_a_users_words_stay_as_typed():
    items = [{"label": "Supply {amount}", "amount": 5}, {"label": "Supply", "amount": 1}]
    document = bill_document(
        bill_of(*HOME, charges=HOME_CHARGES, other_items=items, customer={"name": "May"})
    )
    spanish = as_text(document, SPANISH)
    assert re.findall(r"\$[\d.,]*\d", spanish) == re.findall(r"\$[\d.,]*\d", as_text(document))
    assert all(text in spanish for text in ("15 de noviembre de 2025", "Supply {amount}", "\nMay\n"))
    assert spanish.count("Supply") == 2
