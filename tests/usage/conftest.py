import pytest

from bill_estimator.tables.questions import Question
from bill_estimator.usage.model import Answers
from bill_estimator.usage.reader import read_usage
from tests.usage import files


@pytest.fixture
def read(tmp_path):
    def read(content, progress=None, tables=None, rates=None, **answers):
        path = tmp_path / "download"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_usage(path, rates or files.rates(), Answers(**answers), progress, tables)

    return read


@pytest.fixture
def ask(read):
    def ask(content, **answers):
        with pytest.raises(Question) as caught:
            read(content, **answers)
        return caught.value

    return ask
