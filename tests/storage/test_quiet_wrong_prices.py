"""Ways in which a PC could price wrongly and say nothing. Every figure is made up."""

import json
from datetime import date, timedelta
from decimal import Decimal

import pytest

from bill_estimator.cli import main
from bill_estimator.rating.charges.current import likely_meant, likely_slip, unconfirmed_slips
from bill_estimator.storage.rates_folder.reading import folder as reading
from bill_estimator.storage.rates_folder.reading.folder import this_pcs_office
from bill_estimator.storage.rates_folder.writing import repairs
from bill_estimator.storage.rates_folder.writing.changes import read_log, undoing
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.storage.settings import Settings, change_settings, load_settings
from tests.storage.share import MONTH, SERVICES, Pc, book, book_name, cached_share, total
from tests.support import PRIVATE, RATES, bill_of, notices, store_charges, write_estimate


def bill(office, day=MONTH):
    return bill_of(*SERVICES, rates=office.rates, day=day.isoformat())


@pytest.fixture
def settings_file(home, folder, supervisor):
    """Of a PC that had rates of its own before it joined the shared folder."""
    store_charges({"supply_small": "0.05"}, MONTH)
    change_settings(rates_folder=str(folder), provider=PRIVATE)
    return home / "settings.json"


@pytest.mark.parametrize("length", [0, 1, 60, -2, None], ids=str)
def test_settings_that_are_cut_short_or_gone_keep_the_shared_folder(settings_file, folder, length):
    settings_file.unlink() if length is None else settings_file.write_text(settings_file.read_text()[:length])
    loaded = this_pcs_office()
    assert (total(loaded.office), loaded.folder, loaded.office.rates.caution) == (
        Decimal("40.00"),
        folder,
        None,
    )
    assert "last good settings" in loaded.trouble
    assert change_settings(theme="dark") == Settings(PRIVATE, "dark", str(folder))
    assert this_pcs_office().trouble == ""


def test_settings_from_an_earlier_release_are_copied_when_first_read(home, settings_file, folder):
    (home / "settings-last-good.json").unlink()
    load_settings()
    settings_file.write_text("")
    assert this_pcs_office().folder == folder


def test_a_folder_whose_whole_name_was_spared_comes_before_the_copys(settings_file, tmp_path):
    settings_file.write_text(json.dumps({"rates_folder": str(tmp_path / "other"), "theme": "da"})[:-3])
    assert load_settings()[0] == Settings(PRIVATE, rates_folder=str(tmp_path / "other"))


@pytest.mark.parametrize(
    "text", ["", '{"rates_folder": "/sha', '{"rates_folder": 3}', r'{"rates_folder": "\q"}']
)
def test_with_no_copy_every_bill_warns_until_someone_chooses(home, settings_file, folder, text):
    (home / "settings-last-good.json").unlink()
    settings_file.write_text(text)
    for _ in range(2):
        loaded = this_pcs_office()
        assert "settings were damaged" in notices(bill(loaded.office), "rates_unavailable")[0]
        assert loaded.is_folder_unknown
        change_settings(text_size=115)
    change_settings(rates_folder=str(folder))
    loaded = this_pcs_office()
    assert (total(loaded.office), loaded.trouble, loaded.office.rates.caution) == (Decimal("40.00"), "", None)


def test_a_new_pc_has_nothing_to_be_unsure_of():
    assert load_settings() == (Settings(), "")


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("supply_small", "0.95", "0.095"),
        ("supply_small", "9.5", "0.095"),
        ("supply_small", "1.2", "0.12"),
        ("supply_small", "4", "0.04"),
        ("supply_small", "0.0095", "0.095"),
        ("supply_small", "0", None),
        ("supply_small", "950", None),
        ("gas_supply", "8", "0.8"),
        ("sales_tax_percent", "0.07", "7"),
        ("dimp", "2", "0.02"),
        ("weather_normalization", "-3", "-0.03"),
    ],
)
def test_what_a_slip_probably_meant(name, typed, meant):
    charge = RATES.catalog.charges[name]
    assert likely_meant(charge, Decimal(typed)) == (meant and Decimal(meant))
    assert ("Did you mean" in likely_slip(charge, Decimal(typed))) == bool(meant)


@pytest.mark.parametrize(
    ("name", "typed"),
    [("supply_small", "0.5"), ("supply_small", "0.01"), ("dimp", "0"), ("sales_tax_percent", "0")],
)
def test_what_is_no_slip(name, typed):
    assert likely_slip(RATES.catalog.charges[name], Decimal(typed)) is None


def test_a_sales_tax_that_is_not_quite_nothing_is_questioned():
    assert "unusually low" in likely_slip(RATES.catalog.charges["sales_tax_percent"], Decimal("0.5"))


def confirm(pc, value):
    pc.commit(set_months(pc.read().office, {MONTH: {"supply_small": Decimal(value)}}, confirming=True))


def slips(pc, day=MONTH):
    return notices(bill(pc.read().office, day), "likely_slip")


@pytest.mark.parametrize("value", ["0.95", "0"])
def test_a_stored_slip_is_on_every_bill_until_it_is_confirmed(folder, supervisor, counter, value):
    charges = folder / "current-charges.toml"
    charges.write_text(charges.read_text().replace('"0.1"', f'"{value}"'))
    (slip,) = slips(counter)
    assert "It is stored for January 2027" in slip
    assert slips(counter, date(2027, 3, 1)) == [slip]
    (fault,) = unconfirmed_slips(counter.read().office.rates)
    assert fault.startswith("[2027-01] supply_small: Small general supply of")
    confirm(supervisor, value)
    assert slips(counter) == unconfirmed_slips(counter.read().office.rates) == []
    (detail,) = read_log(folder)[0].details
    assert detail.what == "Small general supply: confirmed as right"
    supervisor.commit(undoing(read_log(folder)[0]))
    assert slips(counter) == [slip]


def test_a_confirmation_is_for_one_value_in_one_month(folder, supervisor):
    confirm(supervisor, "0.95")
    supervisor.store(supply_small="0.950")
    assert not slips(supervisor)
    supervisor.store(date(2027, 2, 1), supply_small="0.95")
    assert slips(supervisor, date(2027, 2, 1))
    charges = folder / "current-charges.toml"
    charges.write_text(charges.read_text().replace('"0.95', '"9.5'))
    assert slips(supervisor)
    supervisor.store(supply_small="0.1")
    supervisor.store(supply_small="0.95")
    assert slips(supervisor)


def test_a_usual_value_needs_no_confirmation(folder, supervisor):
    confirm(supervisor, "0.11")
    assert not (folder / "choices.toml").exists()


def test_a_conflict_copy_with_other_values_warns_until_it_is_set_aside(folder, supervisor, counter):
    text = (folder / "current-charges.toml").read_text()
    (stray := folder / "current-charges-DESK2.toml").write_text(text.replace('"0.1"', '"0.12"'))
    loaded = counter.read()
    assert "current-charges-DESK2.toml: it is a stray" in loaded.trouble
    assert (total(loaded.office), loaded.has_only_strays, loaded.harmless) == (Decimal("40.00"), True, "")
    assert notices(bill(loaded.office), "rates_unavailable")
    supervisor.store(dimp="0.03")
    supervisor.mend(repairs.put_back)
    assert (stray.exists(), counter.read().trouble) == (False, "")
    assert "0.12" in next((folder / "set-aside").iterdir()).read_text()


def test_a_conflict_copy_with_nothing_new_is_only_named(folder, supervisor, counter):
    (folder / "current-charges-DESK2.toml").write_text((folder / "current-charges.toml").read_text())
    (folder / "record-DESK2.json").write_text("{}")
    (folder / "notes-2027.toml").write_text("")
    supervisor.store(supply_small="0.11")
    loaded = counter.read()
    assert loaded.trouble == ""
    assert loaded.harmless == "Strays, which no counter reads: current-charges-DESK2.toml, record-DESK2.json."


def test_a_books_conflict_copy_does_not_quietly_take_its_place(folder, counter):
    (folder / book_name("electric")).unlink()
    (folder / "books" / "2027-electric-DESK2.toml").write_text(book("electric", "99"))
    loaded = counter.read()
    assert loaded.causes["books/2027-electric.toml"] == ["it is missing"]
    assert total(loaded.office) == Decimal("40.00")


def test_a_new_book_that_the_shares_cache_hides_is_used_with_no_alarm(folder, supervisor, counter):
    with cached_share(folder) as cache:
        supervisor.enact(2028, electric="30")
        for _ in range(2):
            with cache():
                loaded = counter.read()
            assert (loaded.trouble, loaded.fetched.is_untidy) == ("", False)
            assert total(loaded.office, date(2028, 1, 1)) == Decimal("50.00")
    assert counter.read().trouble == ""


def test_the_first_charges_that_the_cache_hides_are_used_with_no_alarm(folder):
    supervisor, counter = Pc(folder, "supervisor"), Pc(folder, "counter")
    supervisor.enact(electric="20", gas="10")
    counter.read()
    with cached_share(folder) as cache:
        supervisor.store(supply_small="0.1")
        with cache():
            loaded = counter.read()
    assert (loaded.trouble, total(loaded.office)) == ("", Decimal("40.00"))


def test_a_new_book_that_stays_away_is_a_loss(folder, supervisor, counter, new_pc, monkeypatch):
    supervisor.enact(2028, electric="30")
    (folder / book_name("electric", 2028)).unlink()
    assert [bool(pc.read().trouble) for pc in (supervisor, new_pc, counter)] == [True, True, False]
    monkeypatch.setattr(reading, "NEW_FILE_GRACE", timedelta())
    assert "it is missing" in counter.read().trouble


def test_the_command_line_names_a_stored_slip_and_a_lost_folder(home, tmp_path, capsys):
    store_charges({"supply_small": "0.95"}, date(2025, 11, 1))
    estimate = write_estimate(tmp_path / "a.estimate", {"code": "2A", "kwh": "1000"})
    main(["estimate", str(estimate), "--json"])
    result = json.loads(capsys.readouterr().out)
    assert (result["total"], "likely_slip" in [each["kind"] for each in result["notices"]]) == (
        "1011.20",
        True,
    )
    assert main(["rates", "check"]) != 0
    assert "Did you mean $0.095" in capsys.readouterr().err
    store_charges({"supply_small": "0.095"}, date(2025, 11, 1))
    (home / "settings.json").write_text("{")
    main(["estimate", str(estimate), "--json"])
    assert "rates_unavailable" in capsys.readouterr().out
    assert main(["rates", "check"]) != 0


def test_an_estimate_is_not_replaced_by_its_own_pdf(tmp_path):
    text = (estimate := write_estimate(tmp_path / "a.estimate", *SERVICES)).read_text()
    assert main(["estimate", str(estimate), "--pdf", str(estimate)]) == 2
    assert estimate.read_text() == text
