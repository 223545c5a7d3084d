"""What each release prints, as far as reading depends on it. A released edition is never changed.

Reading needs little of the layout. A step or a check begins with its number in brackets, at the left of all its
lines, and its description. A table has a numbered caption, then its headings, then its cells row by row. A chapter's
heading is its largest. Beyond that it needs the words here, in English and in Chinese; their spaces do not count.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from calcengine.core import Text

Wording = tuple[Text, ...]
"""The ways in which one thing is said. `{name}` stands for a whole number."""


@dataclass(frozen=True)
class Edition:
    """One release's rounding and wording."""

    trace_format: int
    figures: int
    """The fewest significant figures of a result that is not exact."""
    given_figures: int
    utilisation_figures: int
    slight_figures: int
    """In a table, for a value under a thousandth of its column's largest, or under one per cent."""
    unit_labels: Mapping[str, str]
    """The units that are not printed by their names."""
    passed: Text
    failed: Text
    utilisation: Text
    unnamed_check: Text
    table: Text
    figure: Text
    continued: Text
    footer: Text
    changed_pass: Text
    """This and the next two stand on the page of changes."""
    new: Text
    removed: Text
    because: Wording
    """Before the conditions that chose a branch."""
    all_pass: Wording
    some_fail: Wording
    no_checks: Wording
    others_pass: Wording
    no_warnings: Wording
    warnings: Wording = ()
    unchecked: Wording = ()
    cited_table: Text | None = None
    """In a remark that names an element by its row in a table, what stands before that table's number."""
    chapter_headings: Text | None = None
    """Those of the summary's table of chapters."""
    highest_utilisation: Text | None = None
    """In the overall conclusion, what stands before that number."""
    summed_terms: int = 0
    """The most terms in which a sum over lists is written out. Of a longer list, `max` and `min` show one element."""
    same_as: Text | None = None
    """In the summary, for a chapter that leaves the same things unchecked as an earlier one."""
    harmless: Wording = ()
    """Fixed words of the templates that hold a decimal number, or a word for pass or fail, and state no result."""


_FIRST = Edition(
    trace_format=1,
    figures=4,
    given_figures=8,
    utilisation_figures=3,
    slight_figures=2,
    unit_labels={"um": "μm", "pound": "lbm", "hour": "h", "deg": "°", "percent": "%", "permille": "‰"}
    | {"microstrain": "με", "delta_degC": "°C", "delta_degF": "°F"},
    passed=Text("PASS", "满足"),
    failed=Text("FAIL", "不满足"),
    utilisation=Text("Utilisation", "利用率"),
    unnamed_check=Text("Check", "验算"),
    table=Text("Table", "表"),
    figure=Text("Figure", "图"),
    continued=Text("(continued)", "（续）"),
    footer=Text("calcengine {engine} · inputs {digest}", "calcengine {engine} · 输入摘要 {digest}"),
    changed_pass=Text("pass", "满足"),
    new=Text("(new)", "（新增）"),
    removed=Text("(removed)", "（删除）"),
    because=(Text("since", "因"),),
    all_pass=(
        Text("Every check passes ({total} of {total}).", "共 {total} 项验算，均满足要求。"),
        Text("{total} of {total} pass", "共 {total} 项，均满足"),
    ),
    some_fail=(
        Text("Checks that FAIL: {failed} of {total}.", "共 {total} 项验算，其中 {failed} 项不满足要求。"),
        Text("{failed} of {total} FAIL", "共 {total} 项，{failed} 项不满足"),
    ),
    no_checks=(Text("No check against a limit is made.", "未作限值验算。"), Text("Checks None", "验算结果 无")),
    others_pass=(Text("The other {count} checks pass.", "其余 {count} 项验算均满足要求"),),
    no_warnings=(Text("There are no warnings.", "无警告。"),),
)
_SECOND = replace(
    _FIRST,
    trace_format=2,
    unit_labels={**_FIRST.unit_labels, "day": "d", "minute": "min", "year": "a"},
    all_pass=(
        Text("The check passes ({total} of {total}).", "验算 {total} 项，结果满足要求。"),
        Text("{total} of {total} passes", "验算 {total} 项，满足要求"),
        Text("the design meets the requirements that were checked.", "已验算的各项内容满足要求。"),
        *_FIRST.all_pass,
    ),
    some_fail=(*_FIRST.some_fail, Text("The design does not meet the requirements.", "本设计不满足要求，")),
    others_pass=(*_FIRST.others_pass, Text("The other check passes.", "另一项验算满足要求")),
    chapter_headings=Text(
        "Chapter Checks made Highest utilisation Verdict Not checked Warnings",
        "章 验算项数 最大利用率 结论 未验算项目 警告",
    ),
    highest_utilisation=Text("The highest utilisation is", "利用率最大为"),
    unchecked=(
        Text("Items not checked: {count}", "未验算 {count} 项"),
        Text("Items not checked: {count}", "另有 {count} 项未验算"),
    ),
    cited_table=Text("; see Table ", "为例，详见表 "),
    warnings=(Text("Warnings: {count}", "警告 {count} 条"),),
)
_THIRD = replace(_SECOND, summed_terms=12, same_as=Text("The same as for chapter {number}.", "同第 {number} 章。"))

EDITIONS: Mapping[str, Edition] = {"0.1.0": _FIRST, "0.2.0": _SECOND, "0.3.0": _THIRD}
"""Every release, by its version. The last one follows the templates until it is released."""
