from decimal import Decimal

import pytest

from tests.storage.share import Pc, total


@pytest.fixture
def folder(tmp_path):
    (share := tmp_path / "rates share").mkdir()
    return share


@pytest.fixture
def supervisor(folder):
    """Has saved an ordinance and a month's charges."""
    pc = Pc(folder, "supervisor")
    pc.enact(electric="20", gas="10")
    pc.store(supply_small="0.1", dimp="0.02")
    assert total(pc.read().office) == Decimal("40.00")
    return pc


@pytest.fixture
def counter(folder, supervisor):
    """Has a last good copy of them."""
    pc = Pc(folder, "counter")
    pc.read()
    return pc


@pytest.fixture
def new_pc(folder):
    return Pc(folder, "new")
