"""Names as mathematical symbols: `sigma_max` is σ with the subscript max."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from calcengine.core.formula.expression import Ref

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_LETTERS = "αβγδεζηθικλμνξοπρστυφχψω"
_GREEK = dict(zip(_NAMES.split(), _LETTERS, strict=True))
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items() if letter in "γδθλξπσφψω"}
"""The other capitals look like Latin letters, and `Mu` would pass for M."""
_WORD = re.compile(r"[A-Za-z]+")


@lru_cache(4096)
def split_symbol(name: str) -> tuple[str, str]:
    """The letter and the one subscript of a name: `N_pl_Rd` gives N and pl,Rd."""
    parts = [_WORD.sub(lambda word: _GREEK.get(word[0], word[0]), part) for part in name.split("_") if part]
    if not parts:
        return name, ""
    subscript = ",".join(parts[1:])  # a prime belongs to the letter, wherever it is typed
    return parts[0].replace("'", "′") + "′" * subscript.count("'"), subscript.replace("'", "")


def distinct_symbols(used: Iterable[Ref], own: str = "") -> dict[str, str]:
    """A symbol for each step in one formula. Steps that would look alike gain the part of their ids that differs."""
    alike = defaultdict(list)
    for ref in used:
        alike[split_symbol(ref.symbol)].append(ref)
    symbols = {}
    for look, group in alike.items():
        if len(group) == 1 and not (own and look == split_symbol(own)):
            symbols[group[0].id] = group[0].symbol
            continue
        paths = [ref.id.split(".") for ref in group]
        shared = set.intersection(*map(set, paths)) if group[1:] else set(paths[0][1:])
        for ref, path in zip(group, paths, strict=True):
            extra = [part for part in path if part not in shared and part != ref.symbol][-2:]
            symbols[ref.id] = "_".join([ref.symbol, *extra])
    return symbols
