"""Files as people's editors save them."""

import pytest

from calcengine.core.files.decoding import decode, is_read_as_gbk


@pytest.mark.parametrize("text", ['M = "150 kN·m/m"', 'title = "配筋"\nM = "1 kN·m"\nM_s = "2 kN·m"', "公路—I"])
def test_gbk_with_little_chinese_among_its_dots_and_dashes(text):
    assert decode(text.encode("gbk")) == text and is_read_as_gbk(text.encode("gbk"))


def test_a_western_dot_is_not_taken_for_gbk():
    text = 'M = "150 kN·m/m"'
    assert decode(text.encode("cp1252")) == text and not is_read_as_gbk(text.encode("cp1252"))
