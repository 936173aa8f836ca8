"""Reading and writing outside files: sheets, numerals, YAML, results from elsewhere, IOHprofiler."""
