"""Numbers as people and spreadsheets write them: 1,5 and 1.5E−03 and 1 234.5."""

import re
import unicodedata
from collections.abc import Iterable

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_SIGNS = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"’": "'", "∞": "inf"})
_PARTS = re.compile(r"([-+]?) ?([0-9.,' ]*[0-9][.,]?)(?: ?(?:[ed]|[x×*·] ?10 ?\^) ?([-+]?[0-9]+))?")
_INFINITE = re.compile(r"[-+]?inf(inity)?")
# For each decimal mark, digits that may be in groups of three, and then the fraction.
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\2[0-9]{{3}})*)(\{mark}[0-9]*)?")
    for mark, other in (".,", ",.")
}


def readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that `text` can have. It is empty if the text is no number."""
    return {mark: float(plain) for mark, plain in plain_forms(text).items()}


def plain_forms(text: str) -> dict[str, str]:
    """The same readings as plain numerals, which keep the written digits: 2.70E+03 from 2,70e+03."""
    if not text.isascii():
        text = re.sub(f"(?<=10)(?=[{_SUPERSCRIPTS}])", "^", text)
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    text = text.lower().removeprefix("'")
    if _INFINITE.fullmatch(text):
        return dict.fromkeys(_DIGITS, str(float(text)))
    if not (parts := _PARTS.fullmatch(text)):
        return {}
    sign, digits, exponent = parts.groups()
    found = {}
    for mark, pattern in _DIGITS.items():
        match = pattern.fullmatch(digits)
        if match and not (exponent and match[2]):  # a mantissa has no groups
            plain = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
            found[mark] = sign + plain + (f"E{exponent}" if exponent else "")
    return found


def decimal_mark(texts: Iterable[str], usual: str) -> str:
    """The mark that decides `1,234` and `1.234` among these texts, or "" if they leave it open.

    Where nothing says otherwise, a point is a decimal point, and a comma is the `usual` mark.
    """
    shown, doubtful, grouped = set[str](), set[str](), False
    for text in set(texts):
        found = readings(text)
        if len(found) == 1:
            (mark,) = found
            shown.add(mark)
            grouped |= ("," if mark == "." else ".") in text
        elif len(set(found.values())) == 2:
            doubtful.add("," if "," in text else ".")
    if len(shown) == 1:
        # 1.234 among decimal commas is a thousand only if other numbers have such groups.
        return shown.pop() if grouped or doubtful <= shown else ""
    return doubtful.pop() if not shown and doubtful in ({"."}, {usual}) else ""
