"""Usage: pack_wheel.py PREFIX FOLDER

Packs python/ and the static program that is installed under PREFIX into a wheel. It needs no build backend, so that
`make wheel` works without a network. The format is that of PEP 427.
"""

import base64
import hashlib
import platform
import re
import stat
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# A static program needs no C library, so it suits the oldest systems that pip knows of either kind.
SYSTEMS = ("manylinux2014", "manylinux_2_17", "musllinux_1_1")


def python_version(version: str) -> str:
    """Spells 1.2.3-rc1 and 0.1.0-dev+abc as PEP 440 does."""
    match = re.fullmatch(r"(\d+(?:\.\d+)*)(?:-(alpha|beta|rc|dev)\.?(\d*))?(\+[a-z0-9.]+)?", version)
    if not match:
        sys.exit(f"A wheel cannot have the version {version!r}. Set one such as VERSION=1.2.3 or VERSION=1.2.3-rc1.")
    release, stage, number, local = match.groups("")
    spelt = {"alpha": "a", "beta": "b", "rc": "rc", "dev": ".dev"}
    return release + (f"{spelt[stage]}{int(number or 0)}" if stage else "") + local


def metadata(version: str) -> str:
    project = tomllib.loads((ROOT / "python/pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {version}",
        f"Summary: {project['description']}",
        f"License: {project['license']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Classifier: {classifier}" for classifier in project["classifiers"]),
        *(f"Requires-Dist: {dependency}" for dependency in project["dependencies"]),
    ]
    return "\n".join(lines) + "\n"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def main(prefix: Path, folder: Path) -> None:
    program = prefix / "bin/ecosweep"
    version = python_version(subprocess.check_output([program, "--version"], text=True).split()[1])
    stem, platforms = f"ecosweep-{version}", [f"{system}_{platform.machine()}" for system in SYSTEMS]
    source, script = ROOT / "python/src", f"{stem}.data/scripts/ecosweep"
    package = sorted([*source.glob("ecosweep/**/*.py"), source / "ecosweep/py.typed"])
    files = {path.relative_to(source).as_posix(): path.read_bytes() for path in package}
    files[script] = program.read_bytes()
    tags = "".join(f"Tag: py3-none-{name}\n" for name in platforms)
    about = {
        "METADATA": metadata(version).encode(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: ecosweep\nRoot-Is-Purelib: false\n{tags}".encode(),
        "licenses/LICENSE": (ROOT / "LICENSE").read_bytes(),
        "licenses/THIRD-PARTY-NOTICES": (prefix / "share/doc/ecosweep/THIRD-PARTY-NOTICES").read_bytes(),
    }
    files |= {f"{stem}.dist-info/{name}": content for name, content in about.items()}
    record = f"{stem}.dist-info/RECORD"
    files[record] = ("".join(map(record_line, files, files.values())) + f"{record},,\n").encode()

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{stem}-py3-none-{'.'.join(platforms)}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # undated, so that the archive is repeatable
            entry.external_attr = (stat.S_IFREG | (0o755 if name == script else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    print(f"Wrote {path}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
