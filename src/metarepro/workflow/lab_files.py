"""How the JupyterLab of `metarepro lab` serves a report, so that its links to files work.

Jupyter lets a page run scripts, and so treats it as a stranger that may open no other file. A report has no
script. It gets the opposite terms: none may run, and it keeps the user's login. Other files are as ever.
"""

from pathlib import Path

from jupyter_server.base.handlers import AuthenticatedFileHandler

from metarepro.publish.outputs import MANIFEST, REPORT_FILES, VERDICTS_FILE

_BESIDE_A_PAGE = (MANIFEST, VERDICTS_FILE, "ranks.csv")  # of the report, `judge` and `compare`
_AS_TEXT = (".csv", ".tex", ".bib")  # or they would be downloads, which JupyterLab's viewer forbids
_DEEPEST = 3  # a study, an experiment, a file


class ReportFiles(AuthenticatedFileHandler):
    _in_report = False

    def parse_url_path(self, url_path: str) -> str:
        self._in_report = self._is_in_report(url_path)
        return super().parse_url_path(url_path)

    def _is_in_report(self, url_path: str) -> bool:
        path = Path(url_path)
        folders = () if path.anchor or ".." in path.parts else path.parents[:_DEEPEST]
        return any(
            Path(self.root, folder, REPORT_FILES[0]).is_file() and Path(self.root, folder, name).is_file()
            for folder in folders
            for name in _BESIDE_A_PAGE
        )

    @property
    def content_security_policy(self) -> str:
        usual = super().content_security_policy
        scriptless = usual.replace("sandbox allow-scripts", "sandbox allow-same-origin allow-downloads")
        return scriptless if self._in_report else usual

    def set_headers(self) -> None:
        super().set_headers()
        self.set_header("Content-Security-Policy", self.content_security_policy)

    def check_referer(self) -> bool:
        """The viewer sends none, but the browser still says that the request is from this server's page."""
        is_ours = self.request.headers.get("Sec-Fetch-Site") == "same-origin"
        return (is_ours and self._is_in_report(self.path_args[0])) or super().check_referer()

    def get_content_type(self) -> str:
        as_text = self._in_report and Path(self.absolute_path or "").suffix in _AS_TEXT
        return "text/plain; charset=UTF-8" if as_text else super().get_content_type()
