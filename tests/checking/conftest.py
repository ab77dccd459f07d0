import pytest

from tests.checking.exports import RATES, check_file, questions_in, write_export


@pytest.fixture
def saved(tmp_path):
    """Rows, or a file's text, as a file."""

    def path_of(content):
        path = tmp_path / "bills.csv"
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            write_export(path, content)
        return path

    return path_of


@pytest.fixture
def check(saved):
    return lambda content, rates=RATES, **more: check_file(saved(content), rates, **more)


@pytest.fixture
def asked(saved):
    return lambda content, rates=RATES, **more: questions_in(saved(content), rates, **more)
