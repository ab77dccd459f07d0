"""“Am I on the best rate?” at the counter."""

from tests.analysis.customers import CHARGES


def ask(clerk):
    clerk.window.session.draft.charges.update({name: str(value) for name, value in CHARGES.items()})
    clerk.window.session.edited()
    clerk.view("Questions")
    clerk.click("Am I on the best rate?")


def test_a_household_gets_a_plain_yes_and_no_box(clerk):
    clerk.keys("1200\n45\n6")
    ask(clerk)
    assert "Yes. This is the right rate for a home." in clerk.says()
    assert not clerk.has("Electric shoulder usage")


def test_an_answer_closes_the_present_schedule_on_the_bill_too_until_it_is_corrected(clerk):
    clerk.click("Industry")
    clerk.keys("12000\n150")
    ask(clerk)
    clerk.choose("Electric resold to anyone?", "Yes")
    assert "This customer cannot stay on Small Demand Service (2E)" in clerk.says()
    clerk.view("Bill")
    assert "(2E) is open only if the customer resells no electricity" in clerk.says()
    clerk.view("Questions")
    clerk.choose("Electric resold to anyone?", "No")
    assert "cannot stay" not in clerk.says()
