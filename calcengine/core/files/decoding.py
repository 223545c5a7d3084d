"""Bytes to text, for any file that a person has saved."""

import codecs
import re

from calcengine.core.errors import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_WESTERN = re.compile(r"[\0-\x7f\xa0§°±²³µ·º¼½¾À-ÿ‰‘’“”–—…€]*")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_AS_GB2312 = str.maketrans("·—", "・―")
"""The dot of kN·m and the dash have the same bytes in GB 2312 as in GBK, but Python's two tables name them apart."""
_SAMPLE = 20_000
_GBK = "gbk"


def decode(data: bytes) -> str:
    """Text in UTF-8, UTF-16, GBK or the Western Windows code page, with its line ends as `\\n`."""
    text = _decoded(data)[0].lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file; save it as UTF-8 text")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def is_read_as_gbk(data: bytes) -> bool:
    """Whether `decode` takes these bytes for GBK. No mark in a file says so, so it is a guess."""
    if data.isascii() or b"\0" in data.rstrip(b"\0"):
        return False
    try:
        return _decoded(data)[1] == _GBK
    except InputError:
        return False


def _decoded(data: bytes) -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if not marked and (legacy := _legacy(data)) is not None:
            return legacy
        line = data[: error.start].decode(marked or "utf-8", "replace").count("\n") + 1
        message = "the text is damaged, or its encoding is not UTF-8, UTF-16 or GBK; save it as UTF-8"
        raise InputError(Problem(message, line=line)) from None
    if not marked and _is_gbk_by_chance(text, data):
        return data.decode("gb18030"), _GBK
    return text, marked or "utf-8"


def _unmarked_utf16(data: bytes) -> str | None:
    start = data.rstrip(b"\0")[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    return None if max(even, odd) * 10 <= len(start) else "utf-16-le" if odd > even else "utf-16-be"


def _is_gbk_by_chance(text: str, data: bytes) -> bool:
    """A few Chinese characters in GBK can be valid UTF-8, which then reads as stray phonetic or Armenian letters."""
    if text.isascii() or re.search("[\u0800-\uffff]", text):
        return False
    return bool(re.search("[\u0180-\u036f\u0460-\u07ff]", text)) and _attempt(data, "gb2312") is not None


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _legacy(data: bytes) -> tuple[str, str] | None:
    """GBK if it reads as everyday Chinese; else Western text whose accents and signs stand among plain letters."""
    if re.search("[\u4e00-\u9fff]{3}", data[:_SAMPLE].decode("utf-8", "replace")):
        chinese = _attempt(data, "gb2312")  # otherwise it is UTF-8 with a damaged or foreign part
    else:
        chinese = _attempt(data, "gb18030")
    if chinese is not None:
        special = "".join(_NOT_ASCII.findall(chinese)[:_SAMPLE]).translate(_AS_GB2312)
        if special.encode("gb2312", "replace").count(b"?") <= 0.3 * len(special):
            return chinese, _GBK
    western = _attempt(data, "cp1252")
    if western is not None and _WESTERN.fullmatch(western) and not re.search(r"[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]", western):
        return western, "cp1252"
    return None
