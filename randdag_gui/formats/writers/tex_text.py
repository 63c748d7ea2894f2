"""Users' text in TeX: it stays text, and compiles under pdflatex with no package."""

import re
import unicodedata
from collections.abc import Iterable

from randdag_gui.base.phrases import quoted

_KNOWN = re.compile(
    "[ -~\xa0-ăĆ-ďĒ-ėĚ-ĥĨ-ĭİ-ķĹ-ľŁ-ňŌ-ťŨ-űŴ-žƒ\u01c4-ǔǢǣǦ-ǩǰǴǵȘ-țȲȳȷˆˇ˘˙˜˝ḂḃḍḞ-ḡḥḰḱḷṃṅṇṛṣṭẎ-ẑẞỲỳ"
    "\u2010-\u2016‘’“”†‡•…‰‱※‽⁄₡₤₦₩₫€₱℃№℗℞℠™\u2126℧℮←-↓␣◦◯♪⟨⟩\ufb00-\ufb06]"
)
"""What LaTeX knows in UTF-8, and can set in any font encoding."""
_NEED_T1 = "«»ÐÞðþĄąĐđĘęĮįŊŋŲųǪǫ˛‚„‹›"
"""A document in TeX's default font encoding lacks these."""
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{\\fontencoding{{T1}}\\selectfont {sign}}}" for sign in _NEED_T1},
    '"': r"\UseTextSymbol{T1}{\textquotedbl}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    "-": "{-}",
    "−": r"\textminus{}",
    "…": r"\dots{}",
    "[": "{[}",
    "*": "{*}",
}
_LIGATURE = re.compile(r"(?<=,)(?=,)|(?<=\{-\}|..–)(?=\{-\})|(?<=[!?‘])(?=‘)|(?<=’)(?=’)")


def _is_set(character: str) -> bool:
    return character in _ESCAPES or bool(_KNOWN.match(character))


def tex_text(text: str) -> str:
    """The text, escaped for TeX. A letter that pdflatex cannot set is written as its code, as in [U+03BB]."""
    written = (
        _ESCAPES.get(character, character) if _is_set(character) else f"{{[}}U+{ord(character):04X}]"
        for character in unicodedata.normalize("NFC", text)
    )
    return _LIGATURE.sub(r"\\kern0pt{}", "".join(written))


def unset_notice(texts: Iterable[str]) -> str | None:
    """What to tell the user, if some letters of these texts are written as their codes."""
    letters = dict.fromkeys(unicodedata.normalize("NFC", " ".join(texts)))
    if unset := "".join(letter for letter in letters if letter.isprintable() and not _is_set(letter)):
        return (
            f"pdflatex cannot set {quoted(unset, 12)}, so the file has codes such as [U+{ord(unset[0]):04X}] "
            "in their place. PDF and SVG have the letters."
        )
    return None
