import pytest

from bill_estimator.errors import Refused
from bill_estimator.storage.files import refuse_to_replace


def test_an_output_may_not_replace_its_source_by_any_name(tmp_path):
    (source := tmp_path / "a.estimate").write_text("kept")
    (tmp_path / "below").mkdir()
    (link := tmp_path / "link.pdf").hardlink_to(source)
    for output in (source, tmp_path / "below" / ".." / "a.estimate", link):
        with pytest.raises(Refused, match="the file that was read"):
            refuse_to_replace(output, None, tmp_path / "gone", source)


def test_any_other_file_may_be_replaced(tmp_path):
    (source := tmp_path / "a.estimate").write_text("kept")
    (other := tmp_path / "a.pdf").write_text("kept")
    for output in (other, tmp_path / "new.pdf", None):
        assert refuse_to_replace(output, source) is None
