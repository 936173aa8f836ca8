"""A figure that keeps its style's fonts and its description, wherever it is drawn or saved."""

import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from matplotlib.text import Text

from metarepro.publish.figures import fitting, fonts
from metarepro.publish.figures.file_formats import FORMATS, render
from metarepro.publish.figures.shortcuts import shortcuts

if TYPE_CHECKING:
    from metarepro.publish.figures.style import Style

_PREVIEW_DPI = 130


class Sheet(Figure):
    """`Style.figure` makes one. `messages` is what its user should know, as of its last layout."""

    style: "Style"
    caption = ""
    caveats: Sequence[str] = ()
    messages: Sequence[str] = ()
    _laid_out: object = None  # what it held then
    _is_styled = False

    @contextmanager
    def _styled(self) -> Iterator[None]:
        before, self._is_styled = self._is_styled, True
        try:
            with self.style.context(), fonts.no_glyph_warnings():
                yield
        finally:
            self._is_styled = before

    def _find_glyphs(self) -> list[str]:
        """Give each text the fonts that its characters need. Returns a message if there are none."""
        lacking = {}
        for font, texts in fonts.by_font([*fitting.shown_texts(self), *self.findobj(Text)]).items():
            file = findfont(font)
            for text in texts:
                lacking[text] = [char for char in fonts.visible(text.get_text()) if not fonts.has(file, char)]
        found = fonts.stand_ins(char for chars in lacking.values() for char in chars)
        for text, chars in lacking.items():
            if others := [family for char in chars if (family := found[char])]:
                text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *others])))
        missing = [char for char, family in found.items() if family is None]
        return [fonts.missing_message(missing)] if missing else []

    def _contents(self) -> object:
        texts = [
            (id(text), text.get_text(), text.get_rotation(), hash(text.get_fontproperties()))
            for text in fitting.shown_texts(self)
        ]
        return texts, self.get_size_inches().tolist(), [ax.get_position(True).bounds for ax in self.axes]

    def arrange(self) -> None:
        """Find the glyphs and lay it out, unless nothing has changed since. Warns of what falls short."""
        with self._styled():
            if self._laid_out is not None and self._laid_out == self._contents():
                return
            messages = [*self.style.font_messages, *self._find_glyphs()]
            with shortcuts():
                fault = fitting.lay_out(self, self.style.size)
            self._laid_out = self._contents()
        self.messages = messages + self.style.size_messages(self, fault)
        self.style.tell(self.messages)

    def draw(self, renderer: Any) -> None:
        if self._is_styled:
            return super().draw(renderer)
        with self._styled():
            self.style.tell(self._find_glyphs())
            return super().draw(renderer)

    def get_tightbbox(self, *arguments: Any, **options: Any) -> Any:
        with self._styled():
            return super().get_tightbbox(*arguments, **options)

    def savefig(self, fname: Any, **options: Any) -> None:
        """As matplotlib's, with the style's fonts and resolution, and the caption and caveats as metadata."""
        is_path = isinstance(fname, str | os.PathLike)
        kind = (options.get("format") or (Path(fname).suffix[1:] if is_path else "png")).lower()
        options["dpi"] = options.get("dpi") or self.style.settings.dpi
        if options["dpi"] == "figure":
            options["dpi"] = self.dpi
        self.arrange()
        engine = self.get_layout_engine()
        with self._styled():
            self.set_layout_engine(None)  # with any engine, matplotlib draws everything twice
            try:
                if kind not in FORMATS or isinstance(fname, io.TextIOBase):
                    return super().savefig(fname, **options)
                options.pop("format", None)
                content = render(self, FORMATS[kind], self.caption, self.caveats, **options)
            finally:
                self.set_layout_engine(engine)
        (Path(fname).write_bytes if is_path else fname.write)(content)
        return None

    def _repr_png_(self) -> bytes:
        """Jupyter shows this, even if pyplot was never imported."""
        self.savefig(file := io.BytesIO(), format="png", dpi=_PREVIEW_DPI)
        return file.getvalue()
