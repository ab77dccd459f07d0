import pytest

from tests.checking.exports import RATES, check_file, write_export


@pytest.fixture
def check(tmp_path):
    """Checks rows, or a file's text."""

    def checked(content, rates=RATES):
        path = tmp_path / "bills.csv"
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            write_export(path, content)
        return check_file(path, rates)

    return checked
