"""Exports that are not a row for each service in the sheets' own units, with other headings and figures."""

from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from bill_estimator.checking.export.shapes import AddedUp
from bill_estimator.errors import Refused
from bill_estimator.parsing.fields import Ratio
from tests.checking.exports import CHARGES, FAULTS, JUNE, billed, causes, counts, implied, reasons, storing

STORED = storing({**CHARGES, "heat_factor": "1.025"})
DAY = "11/15/2025"


def amount_of(code, **inputs):
    return billed(code, **inputs)["Amount billed"]


POWER, GAS = amount_of("2A", kwh=900), amount_of("3A", therms=41)
WATER, SEWER = amount_of("4A", ccf=6, tap="1"), amount_of("5A", ccf=6)


def lines(*rows):
    return "\n".join(rows)


def repeated(checked):
    return [[bill.source.line for bill in same] for same in checked.repeated]


@pytest.mark.parametrize(
    ("heading", "code", "usage", "amount"),
    [
        ("Usage (MWh)", "2A", "0.9", POWER), ("KWH Consumption", "2A", "900", POWER),
        ("Consumption in CCF", "3A", "40", GAS), ("CCF", "3A", "40", GAS), ("Usage MCF", "3A", "4", GAS),
        ("Billed Dth", "3A", "4.1", GAS), ("Gas Usage (therms)", "3A", "41", GAS),
        ("Cu Ft", "5A", "600", SEWER), ("Usage (100 gal)", "5A", "44.88", SEWER),
        ("Cons (1,000 gallons)", "5A", "4.488", SEWER), ("Water Gallons", "5A", "4488", SEWER),
    ],
)  # fmt: skip
def test_a_headings_unit_is_read_and_converted(check, asked, heading, code, usage, amount):
    text = lines(f'Date,Code,"{heading}",Amount', f"{DAY},{code},{usage},{amount}")
    assert (counts(check(text, STORED)), asked(text, STORED)) == ((1, 0, 0), {})


@pytest.mark.parametrize("heading", ["Price per CCF", "Total kW", "Prior CCF", "Amount (ccf)"])
def test_a_heading_that_only_mentions_a_unit_is_no_usage(check, heading):
    assert (
        "needs “Usage”"
        in reasons(check(lines(f"Date,Code,{heading},Billed", f"{DAY},5A,6,{SEWER}"), STORED))[2]
    )


def test_a_unit_that_the_code_cannot_be_billed_in_is_never_taken_for_its_own(check):
    for heading, code in (("Usage (CF)", "2A"), ("Gallons", "3A"), ("Therms", "5A")):
        assert counts(check(lines(f"Date,Code,{heading},Amount", f"{DAY},{code},41,{GAS}"), STORED)) == (
            0,
            0,
            1,
        )


def test_gas_in_ccf_implies_the_price_of_a_therm(check):
    rows = [f"6/15/2026,3B,{ccf},{amount}" for ccf, amount in ((100, 150.42), (300, 385.26), (700, 854.94))]
    checked = check(lines("Date,Rate,Billed CCF,Amount", *rows), storing({"heat_factor": "1.03"}))
    assert implied(checked) == {"gas_supply + dimp": "0.77"}


def test_a_rows_own_unit_comes_first_and_no_gas_needs_no_heat_factor(check):
    text = lines("Date,Code,Usage (CF),UOM,Amount", f"{DAY},5A,44.88,HGAL,{SEWER}", f"{DAY},5A,600,,{SEWER}",
                 f"{DAY},3A,0,,{amount_of('3A', therms=0)}")  # fmt: skip
    assert counts(check(text, storing(CHARGES))) == (3, 0, 0)


def test_other_headings_may_end_in_a_unit(check):
    amount = amount_of("2E", kwh=42000, kw=180)
    assert counts(
        check(
            lines("Date,Code,Usage,Peak demand (kW),Amount (dollars)", f"{DAY},2E,42000,180,{amount}"), STORED
        )
    ) == (1, 0, 0)


@pytest.mark.parametrize(
    ("cell", "rated"),
    [
        ("Sewer inside 5A", 1),
        ("Sewer (5a)", 1),
        ("Sewer - 5-A", 1),
        ("Total 5A", 0),
        ("Block 40", 0),
        ("Sewer 9Z", 0),
    ],
)
def test_a_code_after_its_name(check, cell, rated):
    checked = check(lines("Date,Code,Usage,Amount", f"{DAY},5A,6,{SEWER}", f"{DAY},{cell},6,{SEWER}"), STORED)
    assert counts(checked)[:2] == (1 + rated, 0)
    assert all("not one that" in reason for reason in reasons(checked).values())


def test_utilities_side_by_side(check):
    checked = check(
        lines(
            "Acct,Billed On,EL Schedule,Usage,Amount,Gas Code,CCF,Gas Charges,"
            "WTR Rate,Size,Usage (gal),Water,SWR Rate,Sewer $,Total",
            f"1,{DAY},2A,900,{POWER},3A,40,{GAS},4A,1,4488,{WATER},5A,{SEWER},1",
            f"2,{DAY},2A,900,{POWER + 3},,0,0.00,n/a,,,$-,0,,1",
            f"3,{DAY},,900,{POWER},3A,40,,,,,,,,1",
            "Total,,,,500.00,,,100.00,,,,,,,600.00",
        ),
        STORED,
    )
    assert [bill.code for bill in checked.agreeing] == ["2A", "3A", "4A", "5A"]
    assert causes(checked) == {3: "a fixed $3.00 more"}
    assert [each.reason for each in checked.not_rated] == [
        "The rate code is blank.",
        "The amount billed is blank.",
    ]
    assert checked.remarks[0].startswith("Line 5: passed over")


def test_side_by_side_the_waters_ccf_is_never_the_gass(check):
    header = "Date,kWh,Therms,Electric Code,Gas Code,Water Code,Tap,Elec Amount,Gas Amount,CCF,Water Amount"
    water = f"{GAS},6,{WATER}"
    text = lines(header, f"{DAY},900,41,2A,3A,4A,1,{POWER},{water}", f"{DAY},,,,3A,4A,1,,{water}")
    checked = check(text, STORED)
    assert (counts(checked), reasons(checked)) == (
        (4, 0, 1),
        {3: "Code 3A needs “Usage”, which the row does not give."},
    )


@pytest.mark.parametrize("seed", range(8))
def test_side_by_side_the_columns_may_stand_in_any_order(check, seed):
    rows = [line.split(",") for line in (FAULTS / "utilities-across.csv").read_text("utf-8").splitlines()]
    order = Random(seed).sample(range(len(rows[0])), len(rows[0]))
    text = lines(*(",".join(row[at] for at in order) for row in rows))
    rates = storing({"supply_small": "0.0912", "gas_supply": "0.74", "dimp": "0.03"}, JUNE)
    assert counts(check(text, rates)) == (21, 0, 0)


def test_side_by_side_a_usage_after_both_codes_is_the_waters_and_a_second_is_the_sewers(check):
    header, codes = "Date,Tap,Water Rate,Water Amt,Sewer Rate,Sewer Amt,CCF", f"{DAY},1,4A,{WATER},5A"
    assert counts(check(lines(header, f"{codes},{SEWER},6"), STORED)) == (2, 0, 0)
    sewer = amount_of("5A", ccf=4)
    assert counts(check(lines(f"{header},Usage", f"{codes},{sewer},6,4"), STORED)) == (2, 0, 0)


def test_side_by_side_each_utility_needs_its_code_and_its_amount(check):
    with pytest.raises(Refused, match="No column was found for the wastewater: rate code"):
        check(lines("Date,Water Rate,Water Amount,Sewer Amount", f"{DAY},4A,1.00,2.00"))


def test_one_utility_named_in_the_headings_is_an_ordinary_export(check):
    assert counts(check(lines("Date,Rate,Sewer Usage,Sewer Amount", f"{DAY},5A,6,{SEWER}"), STORED)) == (
        1,
        0,
        0,
    )


def by_charge(account, code="2A", supply="85.62"):
    charges = (
        ("Base", "", "18.50"),
        ("Energy", 500, "23.72"),
        ("Energy", 400, "15.18"),
        ("Fuel", 900, supply),
    )
    return [f"{account},{DAY},{code},{name},{used},{amount}" for name, used, amount in charges]


BY_CHARGE = "Account,Date,Code,Line Item,Qty,Amount"


def test_charge_lines_are_added_up_wherever_they_stand(check):
    one, other = by_charge(1), by_charge(2, supply="88.62")
    mixed = [line for pair in zip(one, other, strict=True) for line in pair]
    checked = check(
        lines(BY_CHARGE, *mixed, f"1,{DAY},2A,Total,,{POWER}", f"3,{DAY},5A,Sewer,6,{SEWER}"), STORED
    )
    assert (counts(checked), causes(checked)) == ((2, 1, 0), {3: "a fixed $3.00 more"})


def test_charge_lines_need_no_names_and_may_have_decimal_commas(check):
    rows = [f"{account};{DAY};5A;6;{amount}" for account in (1, 2) for amount in ("16,74", "7,515", "7,515")]
    text = (
        lines("Account;Date;Code;Usage;Amount", *rows)
        .replace("7,515\n1", "7,51\n1")
        .replace("7,515\n2", "7,52\n2", 1)
    )
    checked = check(text, STORED)
    assert (counts(checked), reasons(checked)) == (
        (1, 0, 1),
        {5: "The amount billed is not a number of dollars and cents."},
    )


def test_a_line_of_tax_marks_its_service_as_taxed(check):
    tax = amount_of("2A", kwh=900, taxable=True) - POWER
    assert counts(
        check(lines(BY_CHARGE, *by_charge(1), f"1,{DAY},2A,Sales Tax,,{tax}", *by_charge(2)), STORED)
    ) == (2, 0, 0)


def test_a_bill_of_charge_lines_can_stand_twice_and_a_line_can_be_billed_twice(check):
    checked = check(lines(BY_CHARGE, *by_charge(1), *by_charge(1), *by_charge(2), by_charge(2)[-1]), STORED)
    assert (counts(checked), repeated(checked), checked.dollars.over) == (
        (2, 1, 0),
        [[2, 6]],
        Decimal("85.62"),
    )


def test_lines_without_an_account_are_never_added_to_each_other(check):
    assert (
        check(lines(BY_CHARGE, *by_charge(1), *by_charge(2), *by_charge(3), *by_charge("")[:2]), STORED).rows
        == 5
    )


def test_two_meters_on_an_account_are_two_services(check):
    rows = [f"1,{DAY},5A,Sewer,{ccf},{amount_of('5A', ccf=ccf)}" for ccf in (6, 9)]
    assert counts(check(lines(BY_CHARGE, *rows), STORED)) == (2, 0, 0)


def test_two_meters_show_in_any_one_column_of_usage(check):
    rows = [f"1,{DAY},5A,,{ccf},{amount_of('5A', ccf=ccf)}" for ccf in (6, 9)]
    assert counts(check(lines("Account,Date,Code,kWh,CCF,Amount", *rows), STORED)) == (2, 0, 0)


def test_a_bill_stands_twice_only_if_all_of_it_is_the_same(check):
    same = ("1", "A", DAY, SEWER)
    others = [("2", "A", DAY, SEWER), ("1", "B", DAY, SEWER), ("1", "A", "11/16/2025", SEWER)]
    rows = [same, *others, ("1", "A", DAY, 40), *[("", "", DAY, SEWER)] * 2, same, same]
    text = lines(
        "Account,Meter No,Date,Code,Usage,Amount", *("{},{},{},5A,6,{}".format(*row) for row in rows)
    )
    assert repeated(check(text, STORED)) == [[2, 9, 10]]


def with_rule(days):
    providers = {
        key: replace(each, days_in_month=Ratio(Decimal(days), Decimal(1)))
        for key, each in STORED.catalog.providers.items()
    }
    return replace(STORED, catalog=replace(STORED.catalog, providers=providers))


def test_without_a_rule_a_part_month_that_differs_is_not_rated(check):
    rows = [f"{DAY},{days},5A,6,25.00" for days in (24, 25, 36, 37, "", "0", "soon")]
    checked = check(lines("Date,Service Days,Code,Usage,Amount", *rows, f"{DAY},10,5A,6,{SEWER}"), STORED)
    assert (counts(checked), list(reasons(checked))) == ((1, 5, 2), [2, 5])
    assert "part month" in reasons(checked)[2]


def test_with_a_rule_a_part_month_is_prorated_by_its_days_or_its_readings(check):
    half = SEWER - Decimal("8.37")
    rows = [f"{DAY},15,,,5A,6,{half}", f"{DAY},,10/28/2025,11/12/2025,5A,6,{half}",
            f"{DAY},15,,,5A,6,{SEWER}",
            f"{DAY},,11/12/2025,10/28/2025,5A,6,{SEWER}", f"{DAY},,,11/12/2025,5A,6,{SEWER}"]  # fmt: skip
    checked = check(lines("Date,Days,Prior Read Date,Read Date,Code,Usage,Amount", *rows), with_rule("30"))
    assert (counts(checked), causes(checked)) == ((4, 1, 0), {4: "a whole month's fixed charges"})
    first, last = checked.agreeing[0].estimate().services[0].part_month
    assert (last - first).days + 1 == 15


def test_part_months_have_no_say_in_an_implied_charge(check):
    rows = [f"{DAY},30,2A,{kwh},{amount_of('2A', kwh=kwh)}" for kwh in (613, 1877)]
    rows += [f"{DAY},9,2A,{kwh},{amount_of('2A', kwh=kwh) - 13}" for kwh in range(100, 900, 100)]
    assert implied(check(lines("Date,Days,Code,Usage,Amount", *rows))) == {"supply_small": "0.09513"}


def test_a_row_for_each_charge_must_be_the_rule_and_not_half_the_services(check):
    single = f"2,{DAY},5A,Sewer,6,{SEWER}"
    assert check(lines(BY_CHARGE, *by_charge(1), single), STORED).rows == 5
    assert check(lines(BY_CHARGE, *by_charge(1), *by_charge(4), single), STORED).rows == 3


def test_a_services_figures_may_stand_on_any_of_its_lines(check):
    rest = WATER - 10
    text = lines(
        "Account,Date,Code,Amount,Usage,Tap,CCF", f"1,{DAY},4A,10.00,0,0,", f"1,{DAY},4A,{rest},6,1,"
    )
    assert counts(check(text, STORED)) == (1, 0, 0)
    short = lines(
        BY_CHARGE, f"1,{DAY},5A,Note", f"1,{DAY},5A,Base,n/a,10.00", f"1,{DAY},5A,Use,6,{SEWER - 10}"
    )
    assert counts(check(short, STORED)) == (1, 0, 0)


@pytest.mark.parametrize("uses", [("2", "6", "4"), ("-", "2", "6"), ("0", "6", "")])
def test_a_service_has_the_greatest_usage_of_its_lines_and_the_first_of_its_other_figures(check, uses):
    charges = zip(("Base", "Use", "Use"), uses, ("1", "2", "2"), ("5.00", "5.00", WATER - 10), strict=True)
    rows = ["1,{},4A,{},{},{},{}".format(DAY, *each) for each in charges]
    assert counts(check(lines("Account,Date,Code,Item,CCF,Tap,Amount", *rows), STORED)) == (1, 0, 0)


def test_a_service_whose_lines_all_lack_a_usage_is_not_rated(check):
    text = lines(BY_CHARGE, f"1,{DAY},5A,Base,-,10.00", f"1,{DAY},5A,Use,-,5.00")
    assert reasons(check(text, STORED)) == {2: "Code 5A needs “Usage”, which the row does not give."}


def test_a_service_with_only_a_total_line_is_that_line(check):
    text = lines(BY_CHARGE, *by_charge(1), *by_charge(2), f"3,{DAY},5A,Total,6,{SEWER}")
    assert counts(check(text, STORED)) == (3, 0, 0)


def test_an_exports_own_mark_of_tax_is_kept_when_its_lines_are_added_up(check):
    tax = amount_of("2A", kwh=900, taxable=True) - POWER
    rows = [f"{row},Y" for row in (*by_charge(1), f"1,{DAY},2A,State levy,,{tax}")]
    assert counts(check(lines(f"{BY_CHARGE},Taxable", *rows), STORED)) == (1, 0, 0)


def test_a_zero_under_the_usages_own_name_gives_way_to_a_figure_in_another_column(check):
    text = lines("Date,Code,CCF,Usage,Gallons,Amount", f"{DAY},5A,0,0,4488,{SEWER}", f"{DAY},5A,6,9,,{SEWER}")
    assert counts(check(text, STORED)) == (2, 0, 0)


def test_a_cells_own_unit_comes_before_its_headings(check):
    assert counts(check(lines("Date,Code,Usage (cf),Amount", f"{DAY},5A,6 ccf,{SEWER}"), STORED)) == (1, 0, 0)


def test_decimal_commas_hold_for_every_figure_of_a_row(check):
    amount = str(amount_of("2E", kwh=42000, kw="180.5")).replace(".", ",")
    text = lines("Date;Code;kWh;kW;Amount", f"{DAY};2E;42.000;180,5;{amount}")
    assert counts(check(text, STORED)) == (1, 0, 0)


def test_one_readings_date_alone_says_nothing_of_a_part_month(check):
    for heading in ("Prior Read Date", "Read Date"):
        text = lines(f"Date,{heading},Days,Code,Usage,Amount", f"{DAY},11/12/2025,,5A,6,25.00")
        assert counts(check(text, STORED)) == (0, 1, 0)


def test_the_readings_dates_show_a_part_month_without_a_column_of_days(check):
    text = lines("Date,From,To,Code,Usage,Amount", f"{DAY},10/28/2025,11/12/2025,5A,6,25.00")
    assert "part month" in reasons(check(text, STORED))[2]


def tiered(charges, total, code="5A"):
    """One service. Each charge is `name;usage`, and the first has the rest of the amount."""
    amounts = [total - len(charges), *[1] * len(charges)]
    rows = zip(["Base;", *charges], amounts, strict=True)
    return lines(BY_CHARGE.replace(",", ";"), *(f"1;{DAY};{code};{row};{amount}" for row, amount in rows))


NAMED_TIERS = [
    ["Sewer tier 1;2", "Sewer tier 2;4"],
    ["Sewer;2", "Sewer;2", "Sewer;1.5", "Sewer;0.5"],
    ["First 2 ccf;2", "Over 2 ccf;4", "Meter;1"],
    ["1st block;200 cf", "2nd block;400 cf"],
    ["Collection I;2", "Collection II;4", "Treatment I;1", "Treatment II;5"],
]


@pytest.mark.parametrize("charges", [*NAMED_TIERS, ["Lifeline;2", "Excess;4"], ["Tier 1;3", "Tier 2;3"]])
def test_the_usage_of_a_services_tiers_is_added_up(check, charges):
    checked = check(tiered(charges, SEWER), STORED)
    assert counts(checked) == (1, 0, 0)
    assert "Line 2: the usage was taken to be the sum of the tiers on its rows." in checked.remarks


def test_tiers_may_have_decimal_commas(check):
    text = tiered(["Tier 1;2.25", "Tier 2;4.25"], amount_of("5A", ccf="6.5")).replace(".", ",")
    assert counts(check(text, STORED)) == (1, 0, 0)


@pytest.mark.parametrize(
    "charges",
    [
        *NAMED_TIERS,
        ["Tier 1;6", "Tier 2;6", "Tier 3;0"],
        ["Tier 1;2", "Tier 2;4", "Commodity;6"],
        ["Meter;1", "Sewer;6"],
    ],
)
def test_a_wrong_bill_differs_by_its_fault_alone_however_its_rows_hold_the_usage(check, charges):
    assert causes(check(tiered(charges, SEWER + 3), STORED)) == {2: "a fixed $3.00 more"}


def test_a_charge_is_implied_from_the_sum_of_the_tiers(check):
    text = tiered(["Energy 1;500", "Energy 2;1377"], amount_of("2A", kwh=1877), "2A")
    assert implied(check(text)) == {"supply_small": "0.09513"}


def test_the_tiers_of_a_bill_that_agrees_are_not_looked_at(check, monkeypatch):
    monkeypatch.delattr(AddedUp, "with_tiers_added")
    assert counts(check(lines(BY_CHARGE, *by_charge(1)), STORED)) == (1, 0, 0)
