"""What an author's names and words say of a value."""

import re

from calcengine.core import Words, spoken

_LIMIT_NAME = re.compile(r"R|f'?_\w*[dy]'?|R_[dku]|\w+_(?:R[dk]?|u|ud|lim|limit|adm|all|allow|allowable|cap)")
_LIMIT_WORDS = re.compile(r"(?i)resistance|capacity|strength|\blimit|allow|permissible|承载力|抗力|强度|限值|容许|允许")
_OTHER_R = re.compile(r"(?i)radius|半径")


def is_limit(name: str, description: Words) -> bool:
    """Whether a value is named or described as a resistance or a limit."""
    words = f"{spoken(description, 'en')} {spoken(description, 'zh')}"
    named = _LIMIT_NAME.fullmatch(name) and not _OTHER_R.search(words)
    return bool(named or _LIMIT_WORDS.search(words))
