"""A job's result file: Parquet with a row for each run, and JSON about the job in its metadata.

In memory, a *traced* table has two more columns: each run's `series` key, and its `origin`, which is JSON
with the `provenance`, `energy` and `reads` of the job that computed it. A file keeps both in its metadata.
"""

import json
import platform
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import pyarrow as pa
import pyarrow.parquet as pq

from metarepro.core.errors import InputError
from metarepro.core.files import atomic
from metarepro.runs.keys import NUMERICAL_LIBRARIES, library_versions

FORMAT_VERSION = 1
TRACE = ["series", "origin"]
WHICH = ["algorithm", "problem", "dim", "run"]
_KEY = b"metarepro"

_COLUMNS = {
    "algorithm": pa.string(),
    "problem": pa.string(),
    "dim": pa.int64(),
    "run": pa.int64(),
    "seed": pa.int64(),
    "best": pa.float64(),
    "violation": pa.float64(),
    "evaluations": pa.int64(),
    "cpu_seconds": pa.float64(),
    "wall_seconds": pa.float64(),
    "energy_kwh": pa.float64(),
    "co2_kg": pa.float64(),
    "x": pa.list_(pa.float64()),
    "curve": pa.list_(pa.float64()),
    "curve_evaluations": pa.list_(pa.int64()),
    "feasible": pa.bool_(),
    "maximize": pa.bool_(),
    "optimum": pa.float64(),
}


def provenance() -> dict[str, Any]:
    return {
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "platform": f"{platform.system()} {platform.machine()}",
        "cpu": llvm.get_host_cpu_name(),
        "python": platform.python_version(),
        "libraries": library_versions(("metarepro", *NUMERICAL_LIBRARIES, "codecarbon")),
    }


def to_table(rows: Sequence[Mapping[str, Any]]) -> pa.Table:
    """Columns beyond the standard ones follow them."""
    names = dict.fromkeys([*_COLUMNS, *(name for row in rows for name in row)])
    return pa.table({name: pa.array([row.get(name) for row in rows], _COLUMNS.get(name)) for name in names})


def to_rows(table: pa.Table) -> list[dict[str, Any]]:
    """A run lacks the further columns in which it has no value."""
    return [{k: v for k, v in row.items() if v is not None or k in _COLUMNS} for row in table.to_pylist()]


def with_column(table: pa.Table, name: str, values: Any, kind: pa.DataType) -> pa.Table:
    return table.set_column(table.column_names.index(name), name, pa.array(values, kind))


def write_runs(path: str | Path, rows: Sequence[Mapping[str, Any]], **about: Any) -> None:
    """Write all the runs or nothing. `about` is metadata."""
    write_table(
        Path(path), to_table(rows), {"format_version": FORMAT_VERSION, **about, "provenance": provenance()}
    )


def write_table(
    path: Path, table: pa.Table, metadata: Mapping[str, Any], packing: Mapping[str, Any] | None = None
) -> None:
    table = table.replace_schema_metadata({_KEY: json.dumps(metadata)})
    with atomic(path) as partial:
        pq.write_table(table, partial, compression="zstd", write_page_checksum=True, **(packing or {}))


def origins(metadata: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Of the jobs that computed a file's runs."""
    return metadata.get("origins") or [
        {key: metadata.get(key, {}) for key in ("provenance", "energy", "reads")}
    ]


def _which(table: pa.Table, *others: str) -> Iterator[tuple[Any, ...]]:
    return zip(*(table[name].to_pylist() for name in (*WHICH, *others)), strict=True)


def traced(table: pa.Table, metadata: Mapping[str, Any]) -> pa.Table:
    """A file's runs with their trace. The key is empty where the file does not know it."""
    texts = list(map(json.dumps, origins(metadata)))
    known = {(label, name, dim): rest for label, name, dim, *rest in metadata.get("series", ())}
    keys, sources = [], []
    for *series, run in _which(table):
        key, spans = known.get(tuple(series), ("", [[0, 0]]))
        keys.append(key)
        sources.append(texts[next(place for first, place in reversed(spans) if first <= run)])
    return table.append_column("series", pa.array(keys, pa.string())).append_column(
        "origin", pa.array(sources, pa.string())
    )


def describe(table: pa.Table, **about: Any) -> dict[str, Any]:
    """A traced table's metadata. `provenance` is the latest job's, and `energy` an estimate if any is.

    An entry of `series` is [label, problem, dim, key, spans], and a span is [first run, place in `origins`].
    """
    places: dict[str, int] = {}
    series: dict[tuple[Any, ...], list[list[int]]] = {}
    for label, name, dim, run, key, origin in sorted(_which(table, *TRACE), key=lambda each: each[3]):
        spans, place = series.setdefault((label, name, dim, key), []), places.setdefault(origin, len(places))
        if not spans or spans[-1][1] != place:
            spans.append([run, place])
    sources = sorted(map(json.loads, places), key=lambda each: each["provenance"]["created"], reverse=True)
    return {
        "format_version": FORMAT_VERSION,
        **about,
        "energy": max((each["energy"] for each in sources), key=lambda each: each.get("estimated", True)),
        "provenance": sources[0]["provenance"],
        "origins": list(map(json.loads, places)),
        "series": [[*which, spans] for which, spans in series.items()],
    }


def write_traced(path: Path, table: pa.Table, **about: Any) -> None:
    write_table(path, table.drop_columns(TRACE), describe(table, **about))


def restated(table: pa.Table, assumptions: Mapping[str, Any]) -> pa.Table:
    """A traced table under these `watts_per_core` and `kg_co2_per_kwh`. Measured energy stays as it is."""
    watts, factor = assumptions["watts_per_core"], assumptions["kg_co2_per_kwh"]
    texts, changes = table["origin"].to_pylist(), {}
    for text in set(texts):
        origin = json.loads(text)
        energy = origin["energy"]
        now = energy | {"kg_co2_per_kwh": factor} | ({"watts_per_core": watts} if energy["estimated"] else {})
        scale = watts / energy["watts_per_core"] if energy["estimated"] else 1.0
        changes[text] = scale, text if now == energy else json.dumps(origin | {"energy": now})
    if all(new == text for text, (_, new) in changes.items()):
        return table
    kwh = table["energy_kwh"].to_numpy().astype(float) * [changes[text][0] for text in texts]
    return with_energy(table, kwh, factor, [changes[text][1] for text in texts])


def with_energy(table: pa.Table, kwh: Any, kg_co2_per_kwh: float, origins: Sequence[str]) -> pa.Table:
    for name, values in (("energy_kwh", kwh), ("co2_kg", kwh * kg_co2_per_kwh)):
        table = with_column(table, name, values, pa.float64())
    return with_column(table, "origin", origins, pa.string())


class DamagedResult(InputError):
    def __init__(self, path: Path, cause: Exception) -> None:
        super().__init__(
            f"{path} is damaged or is not a metarepro result ({cause}). Delete it and run again."
        )


def read_metadata(path: Path) -> dict[str, Any]:
    try:
        metadata = json.loads(pq.read_schema(path).metadata[_KEY])
        found = metadata["format_version"]
    except (pa.ArrowException, OSError, KeyError, TypeError, ValueError) as error:
        raise DamagedResult(path, error) from None
    if found > FORMAT_VERSION:
        raise InputError(
            f"{path} has format {found}, but this metarepro reads up to {FORMAT_VERSION}. Upgrade it."
        )
    return metadata


def read_runs(path: Path, columns: Sequence[str] | None = None) -> tuple[pa.Table, dict[str, Any]]:
    metadata = read_metadata(path)
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read(columns, use_threads=False), metadata
    except (pa.ArrowException, OSError) as error:
        raise DamagedResult(path, error) from None
