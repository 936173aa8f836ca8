"""A laid-out figure as the bytes of each format, with a description and without a date."""

import html
import io
import re
import textwrap
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from PIL import Image

from metarepro.publish.figures import fonts
from metarepro.publish.figures.opaque import change, opaque
from metarepro.publish.figures.png import png
from metarepro.publish.figures.shortcuts import shortcuts

FORMATS = {"pdf": "pdf", "svg": "svg", "png": "png", "tif": "tiff", "tiff": "tiff", "eps": "eps"}
_MOST_IN_EPS = 10_000  # characters: matplotlib measures every one, which takes a minute for a Chinese font
_TIFF_DESCRIPTION, _TIFF_XMP = 270, 700
_XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:description><rdf:Alt>'
    '<rdf:li xml:lang="x-default">{}</rdf:li></rdf:Alt></dc:description></rdf:Description></rdf:RDF>'
    "</x:xmpmeta>"
)


def _can_embed(words: str, font: FontProperties, kind: str) -> bool:
    """Whether each of its characters comes from a TrueType font, and in EPS from one of modest size."""
    chars, face = fonts.visible(words), font.copy()
    for family in font.get_family():
        face.set_family([family])
        file = findfont(face)
        left = [char for char in chars if not fonts.has(file, char)]
        is_huge = kind == "eps" and len(fonts.characters(file.path, file.face_index)) > _MOST_IN_EPS
        if left != chars and (is_huge or not fonts.is_truetype(file.path)):
            return False
        chars = left
    return True


def _comment(key: str, sentences: Sequence[str]) -> bytes:
    """A comment of an EPS file's header, in UTF-8. A line may have 255 bytes."""
    lines = [line for each in sentences for line in textwrap.wrap(each, 240 if each.isascii() else 60)]
    return (f"%%{key}: " + "\n%%+ ".join(lines) + "\n").encode() * bool(lines)


def render(figure: Figure, kind: str, caption: str, caveats: Sequence[str], **options: Any) -> bytes:
    """`kind` is a value of `FORMATS`, and `options` are those of `Figure.savefig`, with a `dpi`."""
    caption, *caveats = (re.sub(r"[\s\x00-\x1f]+", " ", each).strip() for each in (caption, *caveats))
    about, file = " ".join(filter(None, (caption, *caveats))), io.BytesIO()
    metadata: dict[str, Any] = {
        "pdf": {"Title": caption, "Subject": about, "CreationDate": None},
        "svg": {"Title": caption, "Description": about, "Date": None},
        "png": {"Title": caption, "Description": about},
    }.get(kind, {})  # type: ignore[assignment]
    metadata = {key: value for key, value in metadata.items() if value != ""}
    metadata |= options.pop("metadata", None) or {}
    with ExitStack() as undo:
        if kind in ("pdf", "eps"):
            for font, texts in fonts.by_font(figure.findobj(Text)).items():
                if _can_embed("".join(map(Text.get_text, texts)), font, kind):
                    continue
                for text in texts:
                    if not text.get_path_effects() and not _can_embed(text.get_text(), font, kind):
                        change(undo, text, path_effects=[Normal()])  # as outlines, which need no font
        if kind == "eps":
            undo.enter_context(opaque(figure))
        undo.enter_context(shortcuts(kind))
        if kind in ("png", "tiff") and options.keys() == {"dpi"}:
            file.write(png(figure, options["dpi"], metadata))
        else:
            Figure.savefig(figure, file, format=kind.replace("tiff", "png"), metadata=metadata, **options)
    if kind == "eps":
        header = _comment("Title", [caption]) + _comment("Subject", [caption, *caveats])
        return re.sub(rb"%%CreationDate: .*\n", lambda _: header, file.getvalue(), count=1)
    if kind == "tiff":
        drawn, file = Image.open(file), io.BytesIO()
        on_white = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("RGB")
        tags = {_TIFF_DESCRIPTION: about.encode(), _TIFF_XMP: _XMP.format(html.escape(about)).encode()}
        on_white.save(file, "tiff", compression="tiff_lzw", dpi=(options["dpi"],) * 2, tiffinfo=tags)
    return file.getvalue()
