"""The names of places in the report. They follow from what is there, so a link outlives a rebuild."""

import hashlib
import re

_PLAIN = re.compile(r"[A-Za-z0-9_.-]+")


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:6]


def _word(text: str) -> str:
    """Safe in a link and in a style sheet. Texts that differ stay different."""
    if _PLAIN.fullmatch(text):
        return text
    return "-".join([*_PLAIN.findall(text)[:4], short_digest(text)])


def address(*words: object) -> str:
    """As in `run/table_05`, to follow a `#`."""
    texts = filter(None, map(str, words))
    return "/".join(
        _word(part) for text in texts for part in (text.split("/") if all(text.split("/")) else [text])
    )
