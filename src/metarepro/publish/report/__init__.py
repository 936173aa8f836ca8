"""The HTML pages: the report on studies, and the page of `metarepro compare`."""
