"""An office's own provider, and the faults that its files can have. Every figure here is made up."""

from datetime import date

import pytest

from bill_estimator.cli import main
from bill_estimator.errors import Refused
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.tariff.checks.book import months_left_out
from bill_estimator.tariff.checks.lines import TomlLines
from bill_estimator.tariff.kinds.common import ALL_YEAR, season_name
from bill_estimator.tariff.loading import by_file
from bill_estimator.tariff.ordinance.writing import book_text
from bill_estimator.tariff.providers import parse_days_in_month
from tests.support import DPU, RATES, SAMPLES, notices
from tests.tariff.test_books import BOOK
from tests.towns import (
    TOWN,
    TOWN_FILES,
    TOWN_HOME_TOTAL,
    TOWN_RATES,
    files_in,
    rates_of,
    town_bill,
    write_town,
)

PROVIDERS, ELECTRIC = "providers.toml", "books/electric.toml"
WATER, SEWER = "books/water.toml", "books/wastewater.toml"
DAY = date(2025, 11, 15)


def test_a_new_provider_needs_only_a_name():
    town = rates_of({PROVIDERS: 'version = 1\n[ours]\nname = "Our Town"'}).catalog.providers["ours"]
    assert (town.short_name, town.time_zone, town.locations) == ("Our Town", "America/New_York", {})
    assert (town.days_in_month, town.is_bundled, town.describes_homes) == (None, False, False)


def test_a_sewer_system_is_an_area_and_no_location():
    dpu = RATES.catalog.providers[DPU]
    assert ("edisto" in dpu.areas, list(dpu.locations)) == (True, ["inside", "outside", "rural"])


def test_each_provider_has_its_own_current_charges():
    assert set(TOWN_RATES.catalog.charges_of(TOWN)) == {"power_cost", "heat_factor", "sales_tax_percent"}
    assert TOWN_RATES.catalog.charges_of(DPU) == RATES.catalog.charges


def test_the_bundled_ordinances_hints_and_words_are_not_the_towns():
    town, dpu = TOWN_RATES.schedule(TOWN, "1C", DAY), TOWN_RATES.schedule(DPU, "2C", DAY)
    assert (town.inputs["taxable"].hint, town.inputs["kw"].hint) == ("", "")
    assert "South Carolina" in dpu.inputs["taxable"].hint
    assert TOWN_RATES.schedule(TOWN, "2N", DAY).inputs["kgal"].hint
    assert town.words
    assert all(word.units for word in town.words)
    assert dpu.words == RATES.catalog.words


def test_the_unit_of_water_is_the_providers_own():
    units = [TOWN_RATES.water_unit(*each) for each in ((TOWN, DAY), (TOWN, date(2020, 1, 1)), (DPU, DAY))]
    assert units == ["kgal", "kgal", "ccf"]


def test_a_provider_may_say_which_codes_each_kind_of_customer_starts_with():
    usual = '\n[example-town.usual_rates]\nmotel = { codes = ["1C"] }\n'
    catalog = rates_of({**TOWN_FILES, PROVIDERS: TOWN_FILES[PROVIDERS] + usual}).catalog
    assert catalog.usual_rates[TOWN]["motel"].codes == ("1C",)
    assert TOWN not in TOWN_RATES.catalog.usual_rates


@pytest.mark.parametrize("text", ["28", "31", "30.4", "365/12", " 365 / 12 "])
def test_days_in_a_month(text):
    assert str(parse_days_in_month(text)) == text.replace(" ", "")


@pytest.mark.parametrize("text", ["27.9", "31.1", "365", "12/365", "0/0", "30/", "thirty", "-30", ""])
def test_days_that_no_month_has(text):
    with pytest.raises(Refused, match="from 28 to 31, such as 30 or 365/12"):
        parse_days_in_month(text)


@pytest.mark.parametrize(
    ("file", "old", "new", "fault"),
    [
        (PROVIDERS, "America/Chicago", "Central", "time_zone must be a name such as America/Chicago"),
        (PROVIDERS, "short_name =", "shortname =", "unknown key: correct its spelling"),
        (PROVIDERS, '"365/12"', "365", "must be from 28 to 31"),
        (PROVIDERS, "power_cost =", "gas_supply =", "another provider's charge: choose another name"),
        (PROVIDERS, "power_cost =", "rider_cost =", "must not start with rider_"),
        (PROVIDERS, "power_cost =", "Power-Cost =", "must be small letters"),
        (PROVIDERS, '"$/kWh"', '"cents"', "must be in dollars"),
        (PROVIDERS, '"In town"', '""', "needs a name and a label"),
        (PROVIDERS, 'inside = "In', '"" = "In', "needs a name and a label"),
        (PROVIDERS, '"Town of Example Utilities"', '""', "name is missing: add a line"),
        (ELECTRIC, '"example-town"', '"exampletown"', "add it to providers.toml"),
        (ELECTRIC, "version = 3", "version = 2", "version must be 3"),
        (ELECTRIC, "[10, 11,", "[9, 10, 11,", "another label, or months that do not overlap"),
        (ELECTRIC, "[10, 11,", "[13, 11,", "a month outside 1 to 12"),
        (ELECTRIC, "[10, 11,", "[0, 11,", "a month outside 1 to 12"),
        (ELECTRIC, '"Energy", "Power cost"]', '"Enrgy", "Power cost"]', "did you mean “Energy”?"),
        (ELECTRIC, "rate = 3,", "", "write rate = 3 for 3%"),
        (ELECTRIC, "rate = 3,", 'rate = 3, percent = "kwh",', "exactly one of rate and percent"),
        (ELECTRIC, "rate = 3,", "rate = 100.1,", "cannot be above 100%"),
        (
            ELECTRIC,
            '["power_cost"]',
            '["supply_small"]',
            "use heat_factor or power_cost or sales_tax_percent",
        ),
        (ELECTRIC, '"kwh", "kw"]', '"kwh", "kw", "volts"]', "use one of the catalog's"),
        (ELECTRIC, '"kwh", "kw"]', '"kwh", "kw", "kw"]', "list it once"),
        (ELECTRIC, "rate = 6.00", "rte = 6.00", "rate is missing: add it"),
        (WATER, '["outside"]', '["rural"]', "use inside or outside"),
        (WATER, '"5/8" = 15.00', '"5-8" = 15.00', "write sizes like 5/8"),
        (SEWER, "to = 1", "to = 0", "write to = 1 for whole units"),
    ],
    ids=lambda each: each[:20],
)
def test_a_fault_names_its_line_and_its_cure(file, old, new, fault):
    text = TOWN_FILES[file]
    line = text[: text.index(old)].count("\n") + 1
    found = load_office({**TOWN_FILES, file: text.replace(old, new, 1)}).faults
    assert list(found) == [file]
    assert [each for each in found[file] if each.startswith(f"line {line}, ") and fault in each], found


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "version is missing"),
        ("version = 1\n[a]\ndays_in_month = 365/12", "line 3, column 20): put the whole value in"),
        ("version = 1\n[a]\nname = Ours", "line 3, column 8): write a figure bare"),
        ("version = 2", "a newer Bill Estimator"),
        ('version = 1\nname = "Ours"', "line 2, name must be a group of named values"),
        ('version = 1\n["Our Town"]\nname = "Ours"', "line 2, Our Town must be spelled in small letters"),
        (f'version = 1\n[{DPU}]\nname = "Ours"', "line 3, orangeburg-dpu.name cannot be changed"),
        ('version = 1\n[a]\nname = "A"\nname = "B"', "line 4 has a duplicate key"),
    ],
)
def test_a_providers_file_that_cannot_be_used(text, fault):
    assert fault in "".join(by_file(load_office({PROVIDERS: text}).faults))


def test_a_faults_line_allows_for_a_sheet_above_it_that_cannot_be_read():
    text = (
        TOWN_FILES[ELECTRIC]
        .replace('name = "Residential"', "")
        .replace('quantity = "kw",', 'quantity = "k",')
    )
    line = text[: text.index('"k",')].count("\n") + 1
    assert load_office({**TOWN_FILES, ELECTRIC: text}).faults[ELECTRIC][1].startswith(f"line {line}, code 1C")


def test_lines_are_found_however_the_toml_is_laid_out():
    lines = TomlLines(
        'a = """x\n[b] # = {\n"""  # [c]\n[[s]]\nd = 2025-01-01\n[[s.c]]\n[[s]]\n[[s.c]]\n[[s.c]]\n'
        "'e f'.g = [\n1.5, # ]\n{ h = ']' },\n[2,\n3]]\n[t.u]\nv = 1"
    )
    inner = ("s", 1, "c", 1, "e f", "g")
    expected = {("a",): 1, ("s", 0, "d"): 5, ("s", 0, "c", 0): 6, ("s", 1, "absent"): 7, inner: 10}
    expected |= {(*inner, 0): 11, (*inner, 1, "h"): 12, (*inner, 2, 1): 14, ("t", "u", "v"): 16}
    assert {keys: lines.placed(keys, "x") for keys in expected} == {
        keys: f"line {line}, x" for keys, line in expected.items()
    }
    assert lines.placed(("b",), "x") == "x"


@pytest.mark.parametrize(
    ("key", "charge", "version"),
    [
        ("", 'kind = "rate", label = "A", rate = 1, months = [1]', 3),
        ("", 'kind = "current", label = "A", charges = ["dimp"], months = [1]', 1),
        ("", 'kind = "current", label = "Supply", charges = ["dimp"], months = [1]', 3),
        ("", 'kind = "percent", label = "A", of = ["Supply"], rate = 3', 3),
        ("", 'kind = "percent", label = "A", of = ["Supply"], percent = "kwh"', 1),
        ("", 'kind = "percent", label = "A", percent = "kwh"', 3),
        ('optional = ["kgal"]', "", 3),
        ('quantities = [{ kind = "rounded", name = "a", unit = "kWh", of = "kwh" }]', "", 3),
        ('optional = ["tap"]', 'kind = "table", label = "A", by = "tap", rates = { "5/8" = 1 }', 3),
        ('optional = ["tap"]', 'kind = "table", label = "A", by = "tap", rates = { "1" = 1 }', 1),
    ],
    ids=range(10),
)
def test_a_book_needs_version_3_only_for_what_older_releases_lack(key, charge, version):
    last = '["supply_small"], months = [2] },' + (f"{{ {charge} }}," if charge else "")
    text = BOOK.replace('["supply_small"] },', last).replace("version = 1", "version = 3") + key
    assert rates_of({"books/a.toml": text}).books[-1].least_version == version


@pytest.mark.parametrize(
    ("months", "name"),
    [
        ((6, 7, 8, 9), "June to September"),
        ((1, 2, 11, 12), "November to February"),
        ((1, 7, 8), "January, July to August"),
        (ALL_YEAR, ""),
    ],
)
def test_a_seasons_name(months, name):
    assert season_name(months) == name


def test_the_towns_books_are_written_as_they_read():
    written = {name: book_text(book) for name, book in TOWN_RATES.own.items()}
    assert rates_of({**TOWN_FILES, **written}).own == TOWN_RATES.own


def test_the_town_as_release_1_2_wrote_it():
    assert town_bill(rates=rates_of(files_in(SAMPLES / "release-1.2/town"))).total == TOWN_HOME_TOTAL


def test_a_new_folder_passes_the_check_and_is_never_written_over(tmp_path, capsys):
    folder = tmp_path / "our rates"
    assert main(["rates", "new", str(folder)]) == 0
    assert files_in(folder) == TOWN_FILES
    for checked in (folder, folder / PROVIDERS, folder / WATER):
        assert main(["rates", "check", str(checked)]) == 0
    (folder / PROVIDERS).write_text("version = 1\n[example-town]\n")
    assert main(["rates", "new", str(folder)]) == main(["rates", "new", str(folder / PROVIDERS)]) == 2
    assert "is not empty" in capsys.readouterr().err
    for checked in (folder, folder / WATER):
        assert main(["rates", "check", str(checked)]) == 2
        assert "1 fault:\nproviders.toml: line 2, example-town.name is missing" in capsys.readouterr().err


def test_a_folder_with_no_rates_does_not_pass_for_a_sound_one(tmp_path, capsys):
    (empty := tmp_path / "empty").mkdir()
    assert main(["rates", "check", str(empty)]) == 2
    assert "holds no rates" in capsys.readouterr().err
    assert main(["rates", "new", str(empty)]) == 0


def test_a_stored_charge_that_looks_like_a_slip_fails_the_check(capsys):
    folder = write_town(files={"current-charges.toml": 'version = 1\n[2025-11]\nsupply_small = "9.5"\n'})
    for named in ([], [folder], [folder / "current-charges.toml"]):
        assert main(["rates", "check", *map(str, named)]) == 2
        assert "current-charges.toml: [2025-11] supply_small" in capsys.readouterr().err


def test_a_month_that_no_season_has_is_named_on_the_bill():
    name = "books/electric.toml"
    rates = rates_of({**TOWN_FILES, name: TOWN_FILES[name].replace("10, 11, 12, 1", "10, 11, 1")})
    said = {
        day: notices(town_bill(rates=rates, day=day), "source_conflict")
        for day in ("2026-11-15", "2026-12-15")
    }
    assert said == {
        "2026-11-15": [],
        "2026-12-15": [
            "Electric (1R): The rates give no price for Energy in December, so it is not in this bill."
        ],
    }


WINTER = 'label = "Energy", quantity = "kwh", months = [10, 11, 12, 1, 2, 3, 4, 5]'


@pytest.mark.parametrize(
    ("winter", "said"),
    [
        (WINTER, ""),
        (WINTER.replace("10, ", ""), "bills of October will have no “Energy” line"),
        (WINTER.replace("12, 1, ", ""), "bills of December to January will have no “Energy” line"),
        (WINTER.replace("10, ", "").replace("Energy", "Winter"), "no “Energy” or “Winter” line"),
        ('label = "Delivery", quantity = "kwh"', ""),
        ('label = "Summer rider", quantity = "kwh", months = [6, 7, 8, 9]', ""),
    ],
)
def test_the_check_names_a_month_that_no_season_has_and_still_passes(winter, said, capsys):
    name = "books/electric.toml"
    folder = write_town(files={**TOWN_FILES, name: TOWN_FILES[name].replace(WINTER, winter)})
    for named in ([], [folder], [folder / name]):
        assert main(["rates", "check", *map(str, named)]) == 0
        out, err = capsys.readouterr()
        assert out.startswith("No faults in ")
        assert said in err
        assert err.count(f"Check this: {name}: code 1R: ") == err.count("\n") == bool(said)
    assert main(["rates", "check", str(folder / WATER)]) == 0
    assert not capsys.readouterr().err


def test_no_bundled_book_leaves_a_month_out():
    assert not [gap for book in TOWN_RATES.bundled for gap in months_left_out(book)]


def test_a_gas_book_that_was_copied_from_electric_is_told_what_to_change():
    copied = TOWN_FILES["books/electric.toml"].replace('= "electric"', '= "gas"').replace('"kwh"', '"therms"')
    faults = str(load_office({**TOWN_FILES, "books/gas.toml": copied}).faults)
    assert "give each utility codes of its own" in faults
    assert "prices therms with “power_cost”, which is per kWh" in faults


def test_the_starters_monthly_price_takes_a_credit_or_a_dearer_unit_as_its_comments_say():
    def doubts(value, old="", new=""):
        rates = rates_of({**TOWN_FILES, PROVIDERS: TOWN_FILES[PROVIDERS].replace(old, new)})
        return notices(town_bill(rates=rates, charges={"power_cost": value}), "likely_slip")

    with pytest.raises(Refused, match="cannot be negative"):
        doubts("-0.004")
    assert not doubts("-0.004", "signed = false", "signed = true")
    assert doubts("0.85")
    assert not doubts("0.85", "slip_above = 0.5", "slip_above = 4")
