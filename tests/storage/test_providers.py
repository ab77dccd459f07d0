"""`providers.toml` in the rates folder: its last good copy, backups, and the rule for part months."""

from decimal import Decimal

import pytest

from bill_estimator.parsing.fields import Ratio
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.differences import differences
from bill_estimator.storage.rates_folder.contents.values import values_of
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.backups import read_backup, write_backup
from bill_estimator.storage.rates_folder.writing.changes import commit, read_log, undoing
from bill_estimator.storage.rates_folder.writing.provider_edits import set_part_months
from tests.support import DPU, RATES, notices
from tests.tariff.ordinances import office
from tests.towns import TOWN, TOWN_FILES, TOWN_HOME_TOTAL, town_bill, write_town

PROVIDERS, THIRTY = "providers.toml", Ratio(Decimal(30))


def rule(provider):
    return office().rates.catalog.providers[provider].days_in_month


@pytest.mark.parametrize("text", [None, "", "version = ", "version = 1\n[example-town]\nnmae = 1"])
def test_counters_go_on_with_the_last_good_copy(text):
    folder = write_town()
    assert not read_office(folder).trouble
    (folder / PROVIDERS).unlink() if text is None else (folder / PROVIDERS).write_text(text)
    loaded = read_office(folder)
    bill = town_bill(rates=loaded.office.rates)
    assert (bill.total, list(loaded.causes)) == (TOWN_HOME_TOTAL, [PROVIDERS])
    assert "last good copy" in notices(bill, "rates_unavailable")[0]
    write_town()
    assert not read_office(folder).trouble


def test_a_backup_holds_the_provider(tmp_path):
    write_town()
    write_backup(path := tmp_path / "a.rates-backup", office())
    assert read_backup(path).files == TOWN_FILES


def test_a_bundled_provider_gets_a_rule_for_part_months_and_it_can_be_undone():
    commit(local_rates_folder(), set_part_months(office(), DPU, THIRTY))
    (logged,) = read_log(local_rates_folder())
    assert (rule(DPU), logged.details[0].old) == (THIRTY, "in full")
    assert logged.details[0].new == "by the day, with 30 days to the month"
    commit(local_rates_folder(), undoing(logged))
    assert (rule(DPU), read_office(local_rates_folder()).trouble) == (None, "")


def test_taking_a_rule_away_keeps_the_rest_of_the_file():
    folder = write_town()
    commit(folder, set_part_months(office(), TOWN, None))
    assert rule(TOWN) is None
    assert office().files[PROVIDERS] == TOWN_FILES[PROVIDERS].replace('days_in_month = "365/12"\n', "")


@pytest.mark.parametrize(
    ("other", "row"),
    [
        (
            TOWN_FILES[PROVIDERS].replace("365/12", "30"),
            ("Provider example-town days in month", "365/12", "30"),
        ),
        (TOWN_FILES[PROVIDERS] + "# more", (PROVIDERS, "the same", "the same")),
        ("version = ", (PROVIDERS, "there", "cannot be read")),
        (None, (PROVIDERS, "there", "no such file")),
    ],
    ids=range(4),
)
def test_two_copies_are_set_side_by_side(other, row):
    one, other = values_of({PROVIDERS: TOWN_FILES[PROVIDERS]}), values_of({PROVIDERS: other} if other else {})
    assert differences(RATES.catalog, one, other) == [row]
