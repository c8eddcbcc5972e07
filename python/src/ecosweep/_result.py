"""Reads an output folder."""

import html
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from ._errors import InputError, warn

FORMAT_VERSION = 1
REPORT_HEIGHT = "48em"


class Tables(Mapping[str, pa.Table]):
    """A result's tables by name. They are memory-mapped, so their size costs no memory."""

    def __init__(self, folder: Path, listed: Mapping[str, Mapping[str, Any]]) -> None:
        self._folder, self._listed = folder, listed
        # Mapped at once, they stay this run's tables when a later run replaces the files.
        self._files = {name: self._map(name) for name in listed}

    def _map(self, name: str) -> pa.MemoryMappedFile | OSError:
        try:
            return pa.memory_map(str(self._folder / f"{name}.arrow"))
        except OSError as error:
            return error

    def __getitem__(self, name: str) -> pa.Table:
        if name not in self._files:
            raise KeyError(f"this result has no table {name!r}; it has {', '.join(self)}")
        file, listed = self._files[name], self._listed[name]
        try:
            if isinstance(file, OSError):
                raise file
            if file.size() != listed["bytes"]:
                raise OSError(f"it has {file.size()} bytes, and the manifest says {listed['bytes']}")
            return pa.ipc.open_file(file).read_all()
        except (OSError, pa.ArrowInvalid) as error:
            raise InputError(
                f"{self._folder / name}.arrow is missing or damaged ({error}); resuming the run mends it"
            ) from None

    def __contains__(self, name: object) -> bool:
        return name in self._files

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)

    def __repr__(self) -> str:
        return "Tables(" + ", ".join(f"{name}: {self._listed[name]['rows']:,} rows" for name in self) + ")"


class Result:
    """A finished run. `result["results"]` is a `pyarrow.Table`, and a notebook shows the report."""

    def __init__(self, path: Path, manifest: dict[str, Any]) -> None:
        self.path = path
        self.manifest = manifest
        self.tables = Tables(path, manifest["tables"])

    def __getitem__(self, name: str) -> pa.Table:
        return self.tables[name]

    def __contains__(self, name: object) -> bool:
        return name in self.tables

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __reduce__(self) -> tuple[object, tuple[Path]]:
        return open, (self.path,)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count:,} {status}" for status, count in self.manifest["counts"].items())
        return f"<ecosweep.Result {self.path}: {counts}; {self.tables!r}>"

    def _repr_html_(self) -> str | None:
        try:
            page = (self.path / "report.html").read_text(encoding="utf-8")
        except OSError:
            return None
        # The frame keeps the report's styles and script apart from the notebook's.
        return (
            f'<iframe title="ecosweep report" sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(page)}" '
            f'style="width:100%;height:{REPORT_HEIGHT};border:0"></iframe>'
        )


def open(folder: str | os.PathLike[str]) -> Result:
    """Opens the output folder of a finished run. The program is not needed for this."""
    path = Path(folder).expanduser().absolute()
    if not path.is_dir():
        raise InputError(f"{path}: no such folder; give the one that a run wrote")
    file = path / "manifest.json"
    try:
        manifest = json.loads(file.read_bytes())
    except FileNotFoundError:
        raise InputError(
            f"{path}: no manifest.json, so this is not a finished result; if a run stopped here, resume it"
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: not an ecosweep manifest: {error}") from None
    if not isinstance(manifest, dict) or not isinstance(manifest.get("format_version"), int):
        raise InputError(f"{file}: not an ecosweep manifest: it has no format_version")
    if manifest["format_version"] > FORMAT_VERSION:
        raise InputError(f"{file}: format {manifest['format_version']} is newer than this package reads; upgrade it")
    if not isinstance(manifest.get("tables"), dict) or any(Path(name).name != name for name in manifest["tables"]):
        raise InputError(f"{file}: not an ecosweep manifest: it does not list its tables by name")
    if not manifest.get("complete"):
        warn(f"{path} is a partial result: it has rows only for the points that were solved so far")
    return Result(path, manifest)
