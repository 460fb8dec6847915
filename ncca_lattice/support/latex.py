"""Text that stays text in LaTeX, whatever it holds, with no package loaded."""

from __future__ import annotations

import unicodedata

_SPECIAL = {c: "\\" + c for c in "#%&_"} | {c: c + "{}" for c in "-'`,?!"}  # No ligatures.
_SPECIAL |= {"$": r"\symbol{36}", '"': r"\texttt{\symbol{34}}"}
_SPECIAL |= {"^": r"\^{}", "~": r"\~{}", "–": "--{}", "—": "---{}", "…": r"\dots{}"}
_SPECIAL |= {"“": "``{}", "”": "''{}", "‘": "`{}", "’": "'{}"}
_NAMES = r"\backslash \{ \} < > | \ell \vee \wedge -"
_NAMES += r" \le \ge \ne \times \cdot \to \in \infty \pm ' \top \bot"
_MATH = dict(zip("\\{}<>|ℓ∨∧−≤≥≠×·→∈∞±′⊤⊥", _NAMES.split(), strict=True))
_MATH |= {sub: f"{{}}_{i}" for i, sub in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_MATH |= {sup: f"{{}}^{i}" for i, sup in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_OWN_LETTERS = "ßæÆøØœŒłŁ"
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def as_latex(text: str) -> str:
    r"""The source that prints the text. A letter that pdfLaTeX lacks shows there as its code.

    >>> print(as_latex("50% of α"))
    50\% of $\alpha$
    """
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(c: str) -> str:
    if c in _SPECIAL:
        return _SPECIAL[c]
    if c in _MATH:
        return f"${{{_MATH[c]}}}$"
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.lower() if c.islower() else name.title()}$"
    if c.isascii() or c in _OWN_LETTERS:
        return c
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return rf"\ifdefined\Umathchar {c}\else[U+{ord(c):04X}]\fi{{}}"
