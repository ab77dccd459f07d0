from dataclasses import FrozenInstanceError, field, replace

import pytest

from bill_estimator.frozen import frozen


@frozen
class Meter:
    size: int
    serial: str = field(default="", repr=False)


@frozen(kw_only=True)
class GasMeter(Meter):
    pressure: int = 0


@frozen
class Pole:
    size: int
    serial: str = ""


def test_equal_values_are_equal_and_hash_alike():
    assert Meter(1, "a") == Meter(1, "a")
    assert len({Meter(1, "a"), Meter(1, "a"), Meter(1, "b"), Meter(2, "a")}) == 3


def test_another_class_is_never_equal():
    assert Meter(1) not in (Pole(1), GasMeter(1), (1, ""), None)


def test_a_subclass_compares_its_own_fields_and_those_it_inherits():
    meter = GasMeter(1, pressure=2)
    assert meter == replace(meter)
    assert meter not in (replace(meter, pressure=3), replace(meter, size=2))


def test_it_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        Meter(1).size = 2


def test_keyword_fields_cannot_be_given_by_position():
    with pytest.raises(TypeError):
        GasMeter(1, "a", 2)


def test_a_private_field_is_not_printed():
    assert repr(GasMeter(1, "secret", pressure=2)) == "GasMeter(size=1, pressure=2)"
