"""Made-up exports of the kinds that offices have. Their figures are model-computed."""

import json

import pytest

from bill_estimator.cli import main
from tests.checking.exports import EXPECTED, FAULTS, set_up_office_for


@pytest.mark.parametrize("name", EXPECTED)
def test_each_comes_out_right(name, capsys):
    expected = EXPECTED[name]
    set_up_office_for(expected)
    command = ["check", str(FAULTS / expected["file"]), *expected.get("flags", [])]
    main([*command, "--json"])
    result = json.loads(capsys.readouterr().out)
    found = {"agree": result["agree"], "differ": len(result["differ"]), "not_rated": len(result["not_rated"])}
    assert found == {key: expected.get(key, 0) for key in found}
    assert (result["implied_charges"], result["repeated"]) == ([], expected.get("repeated", []))
    main(command)
    text = " ".join(capsys.readouterr().out.split())
    assert [words for words in expected.get("says", []) if words not in text] == []
