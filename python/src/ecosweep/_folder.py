"""Keeps the study and its model files inside the output folder."""

import contextlib
import fcntl
import glob
import gzip
import hashlib
import itertools
import json
import re
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ._errors import InputError, NotBegunError
from ._linear import LinearModel
from ._mps import mps_lines
from ._program import ask
from ._study import Study, mapping_at, parameter_entries, study_text, texts

FOLDER_NAME = "study"
SCENARIOS_PREFIX = "scenarios-"
# Marks the folder as ours to tidy, and is locked during a run.
MARKER = ".written-by-ecosweep"
# Enough to tell apart the files of one folder.
DIGEST_LENGTH = 12
LINES_PER_WRITE = 4096


class StudyFolder:
    """Files are named by their content, so a study that the program then refuses has not harmed an earlier one."""

    def __init__(self, out: Path) -> None:
        self.path = out / FOLDER_NAME
        self.study_file = self.path / "study.yaml"

    def earlier_study(self) -> Study:
        try:
            return mapping_at(json.loads(self.study_file.read_bytes()))
        except (OSError, ValueError):
            return {}

    def ask(self, command: str, study: Study, *flags: str) -> str:
        """Puts a question about a study to the program."""
        draft = self.path / "draft.yaml"
        draft.write_text(study_text(study), encoding="utf-8")
        try:
            return ask(command, draft, *flags)
        finally:
            draft.unlink()

    def without_places(self, message: str) -> str:
        """The user wrote arguments, and not the lines of our study file."""
        return re.sub(rf"{re.escape(str(self.path))}/(draft|study)\.yaml(:\d+)*: ", "", message)

    def store(self, stem: str, model: LinearModel | Path) -> str:
        """Returns the name of a file that holds the model."""
        digest = _digest_of([model]) if isinstance(model, Path) else model.digest()
        name = f"{stem}-{digest[:DIGEST_LENGTH]}{ending_of(model)}"
        if not (self.path / name).exists():
            write_model(self.path / name, model)
        return name

    def with_inputs(self, study: Study, origin: Path) -> Study:
        """Copies the files that a study names relative to origin, and makes it name the copies."""
        holders: list[tuple[Any, Any]] = [(mapping_at(study, "model"), "path")]
        scenarios = mapping_at(study, "scenarios")
        holders += [(scenarios, "path"), (scenarios, "files")]
        if type(scenarios.get("verify")) is list:
            holders += [(mapping_at(entry), "path") for entry in scenarios["verify"]]
        for entry in parameter_entries(study).values():
            files = mapping_at(entry, "files")
            holders += [(files, value) for value in files]
        for holder, key in holders:
            if isinstance(holder.get(key), str):
                holder[key] = self._copy(origin / Path(holder[key]).expanduser())
        return study

    def _copy(self, source: Path) -> str:
        """Copies a file, a folder's files or a pattern's matches."""
        if source.is_dir():
            root, files = source, [file for file in source.iterdir() if not file.name.startswith(".")]
        elif source.exists():
            root, files = source.parent, [source]
        else:
            root = next(parent for parent in source.parents if parent.is_dir())
            files = [root / match for match in glob.glob(str(source.relative_to(root)), root_dir=root)]  # noqa: PTH207
        files = sorted(file for file in files if file.is_file())
        if not files:
            return str(source)  # for the program to complain of
        names = "".join(str(file.relative_to(root)) for file in files)
        target = self.path / f"input-{_digest_of(files, names)[:DIGEST_LENGTH]}"
        for file in files:
            if not (target / file.relative_to(root)).exists():
                write_model(target / file.relative_to(root), file)
        return (target / source.relative_to(root)).relative_to(self.path).as_posix()

    def remove_unused(self, keep: Callable[[Path], bool] = lambda _: False) -> None:
        """Removes what the kept study does not name."""
        used = {text.partition("/")[0] for text in texts(self.earlier_study())} | {MARKER, self.study_file.name}
        for path in self.path.iterdir():
            if path.name not in used and not keep(path):
                shutil.rmtree(path) if path.is_dir() else path.unlink()

    @contextlib.contextmanager
    def holding(self, study: Study) -> Iterator[None]:
        """Makes this the folder's study, unless the program does not begin it."""
        earlier = self.study_file.read_bytes() if self.study_file.exists() else None
        with _whole(self.study_file) as part:
            part.write_text(study_text(study), encoding="utf-8")
        try:
            yield
        except (InputError, NotBegunError):
            self.study_file.unlink() if earlier is None else self.study_file.write_bytes(earlier)
            raise
        self.remove_unused()


@contextlib.contextmanager
def study_folder(out: Path) -> Iterator[StudyFolder]:
    """Locks the folder. Bad input leaves no probes or copies in it."""
    folder, is_new = StudyFolder(out), not out.exists()
    try:
        folder.path.mkdir(parents=True, exist_ok=True)
        found = set(folder.path.iterdir())
        if found and folder.path / MARKER not in found:
            raise InputError(
                f"{folder.path}: ecosweep did not write this folder, and needs its name; choose another out"
            )
        marker = (folder.path / MARKER).open("a")
    except OSError as error:
        raise InputError(f"{out}: cannot be the output folder: {error.strerror}") from None
    with marker:
        try:
            fcntl.flock(marker, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{out}: the folder is in use by another ecosweep run") from None
        except OSError:
            pass  # some network file systems have no locks
        try:
            yield folder
        except InputError as error:
            # A file for each scenario is much work, which `resume` can use once the fault is mended.
            found |= set(folder.path.glob(f"{SCENARIOS_PREFIX}*"))
            if found:
                folder.remove_unused(keep=found.__contains__)
            else:
                shutil.rmtree(out if is_new else folder.path)
            error.args = (folder.without_places(str(error)),)
            raise


def ending_of(model: LinearModel | Path) -> str:
    if isinstance(model, LinearModel):
        return ".mps.gz"
    return "".join(model.suffixes[-2:]) if model.suffix == ".gz" else model.suffix


def write_model(path: Path, model: LinearModel | Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with _whole(path) as part:
        if isinstance(model, Path):
            shutil.copyfile(_existing(model), part)
            return
        # Without a name and a date, the same model gives the same bytes.
        with part.open("wb") as file, gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0) as packed:
            lines = mps_lines(model)
            while batch := list(itertools.islice(lines, LINES_PER_WRITE)):
                packed.write("".join(batch).encode())


@contextlib.contextmanager
def _whole(path: Path) -> Iterator[Path]:
    """A file appears whole or not at all."""
    part = path.with_name(".part")
    try:
        yield part
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)


def _existing(file: Path) -> Path:
    if not file.is_file():
        raise InputError(f"{file}: no such model file")
    return file


def _digest_of(files: list[Path], names: str = "") -> str:
    digest = hashlib.sha256(names.encode(errors="replace"))
    for file in files:
        with _existing(file).open("rb") as content:
            digest.update(hashlib.file_digest(content, "sha256").digest())
    return digest.hexdigest()
