"""An office's own provider: the made-up town that `bill-estimator rates new` writes."""

from decimal import Decimal

from bill_estimator.bundled import RESOURCES
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.loading import load_office
from tests.support import bill_of, estimate_of


def files_in(folder):
    paths = sorted(folder.rglob("*.toml"))
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


TOWN = "example-town"
TOWN_FILES = files_in(RESOURCES / TOWN)
# The same town with one set of rates for every address.
NO_AREAS_FILES = {
    name: "\n".join(
        line
        for line in text.partition('[[sheets]]\ncodes = ["2T"]')[0].split("\n")
        if not line.startswith("areas")
    )
    for name, text in TOWN_FILES.items()
}

TOWN_HOME = [
    {"code": "1R", "kwh": "1000"},
    {"code": "2N", "tap": "5/8", "kgal": "6.9"},
    {"code": "3S", "kgal": "6.9"},
]
TOWN_CHARGES = {"power_cost": "0.06"}
TOWN_HOME_TOTAL = Decimal("212.26")  # out of summer: 125.66 + 37.60 + 49.00
ORANGEBURGS = ("Orangeburg", "DPU", "Department of Public", "South Carolina", "Edisto", "Inside city", "ccf")


def rates_of(files):
    office = load_office(files)
    assert not office.faults, office.faults
    return office.rates


TOWN_RATES = rates_of(TOWN_FILES)


def write_town(folder=None, files=TOWN_FILES):
    """Into the test's own rates folder, unless another is given."""
    folder = folder or local_rates_folder()
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def town_estimate(*services, **keys):
    return estimate_of(*(services or TOWN_HOME), **{"provider": TOWN, "charges": TOWN_CHARGES, **keys})


def town_bill(*services, rates=TOWN_RATES, **keys):
    return bill_of(
        *(services or TOWN_HOME), rates=rates, **{"provider": TOWN, "charges": TOWN_CHARGES, **keys}
    )
