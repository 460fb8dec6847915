"""How a text falls into comments and fields. Lists of rules and rows of cells are split alike."""

from __future__ import annotations

import re
from collections.abc import Iterable

DELIMITERS = "\t;,"
QUOTED = r'"(?:[^"]|"")*"'
# What a spreadsheet or a program writes where it has no value.
FAILED_CELL = re.compile(r"#(N/A\b|NV\b|[A-Z][A-Z/0]+[!?])|(?i:nan|inf|n/?a|null|none)$")

_MARK = re.compile(rf"(?!{FAILED_CELL.pattern})(#|%|//|sep=.$)")
_REMARK = re.compile(r"\s(#|//)\s.*|\s#\D.*")
_WRAPPING = re.compile(r"""["“'\[{(]""")


def starts_like_a_comment(line: str) -> bool:
    return bool(_MARK.match(line.strip()))


def start_of_remark(line: str) -> int:
    """Where a comment at the end of the line begins, or else the line's length."""
    if "#" not in line and "//" not in line:
        return len(line)
    remark = _REMARK.search(re.sub(QUOTED, _blanked, line))
    return remark.start() if remark else len(line)


def _blanked(found: re.Match[str]) -> str:
    return "_" * len(found[0])


def outside_brackets(text: str) -> str:
    """The text with each quotation and all that stands in brackets blanked by underscores."""
    text = re.sub(rf"(?:^|(?<=[\s;,=]))({QUOTED})", _blanked, text)
    for _ in range(8):  # No rule nests deeper, but for an expression with needless brackets.
        text, found = re.subn(r"[\[{(][^\[\]{}()]*[\]})]", _blanked, text)
        if not found:
            break
    return text


def inside(text: str) -> str:
    """A row without the brackets around it."""
    plain = text.strip().rstrip(",;")
    enclosed = plain[:1] in "[{(" and not outside_brackets(plain).strip("_")
    return plain[1:-1] if enclosed and plain[:1] != '"' else text


def delimiter_of(lines: Iterable[str], choices: str = DELIMITERS) -> str:
    """The first of the choices that stands between fields in any line, or else a space."""
    text = "\n".join(outside_brackets(inside(line)).strip() for line in lines)
    return next((delimiter for delimiter in choices if delimiter in text), " ")


def fields_of(line: str, delimiter: str) -> list[str]:
    """A delimiter within quotes or brackets parts nothing. A space stands for any run of them."""
    is_wrapped = _WRAPPING.search(line) is not None
    if delimiter == " ":
        fields = line.split()
    elif is_wrapped:
        cuts = [match.start() for match in re.finditer(delimiter, outside_brackets(line))]
        starts = [0, *(cut + 1 for cut in cuts)]
        fields = [line[i:j] for i, j in zip(starts, [*cuts, len(line)], strict=True)]
    else:
        fields = line.split(delimiter)
    cleaned = bare if is_wrapped else str.strip
    return list(map(cleaned, fields))


def bare(field: str) -> str:
    """Without quotes, and without what keeps a number as text in a spreadsheet."""
    text = field.strip()
    if text.isdigit():
        return text
    if re.fullmatch(QUOTED, text):
        text = text[1:-1].replace('""', '"').strip()
    quoted = re.fullmatch(r"=?[\"“']([^\"']*?)[\"”']|'([0-9]+)", text)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text
