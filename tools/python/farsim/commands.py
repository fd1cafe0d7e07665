"""The commands, with their JSON as dicts. Each runs in a process of its own.

Each takes settings, TOML `files`, and the command's options as keywords: machine="anton2", timing_only=True.
"""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping

from ._library import Error, encoded
from ._settings import FileName, Files, Settings, file_names, keys_and_texts, toml_text

if TYPE_CHECKING:
    import pandas

PROGRAM = Path(__file__).with_name("farsim")
_WARNING = "farsim: warning: "


def run(settings: Settings = None, files: Files = (), **options: Any) -> dict[str, Any]:
    """One evaluation on the simulated machine."""
    return _command("run", settings, file_names(files), options)


def forces(settings: Settings = None, files: Files = (), **options: Any) -> dict[str, Any]:
    """The double-precision reference alone."""
    return _command("forces", settings, file_names(files), options)


def compare(settings: Settings = None, files: Files = (), **options: Any) -> dict[str, Any]:
    """Each solver on the same system and machine, in "runs"."""
    return _command("compare", settings, file_names(files), options)


def tune(settings: Settings = None, files: Files = (), **options: Any) -> dict[str, Any]:
    """The run that meets `error` or `arithmetic_error` best. Its "config" serves as settings."""
    return _command("tune", settings, file_names(files), options)


def sweep(axes: Mapping[str, Any] | None = None, settings: Settings = None, files: Files = (), *,
          out: FileName | None = None, **options: Any) -> pandas.DataFrame:
    """A row for each point of the axes, or of those in `files`. With `out` the sweep is kept there, and resumes."""
    import pandas

    if axes is not None and not isinstance(axes, Mapping):
        raise Error(f"axes must be a dict, not {axes!r}; a TOML file goes in `files`")
    with tempfile.TemporaryDirectory() as scratch:
        names = file_names(files)
        if axes:
            study = Path(scratch, "axes.toml")
            lines = [f"{toml_text(key)} = {toml_text(_anchored(key, values))}\n" for key, values in axes.items()]
            study.write_bytes(encoded("[sweep.axes]\n" + "".join(lines)))
            names.append(encoded(study))
        folder = Path(scratch, "sweep") if out is None else Path(out)
        _command("sweep", settings, names, {**options, "out": folder})
        if not (folder / "results.csv").exists():
            raise Error(f"the sweep has left no table in {folder} yet")
        # A digest may look like a number.
        return pandas.read_csv(folder / "results.csv", dtype={"check.digest": str}, float_precision="round_trip")


def _anchored(key: str, values: Any) -> Any:
    """In a sweep's file, paths start at that file. Here they start at the working directory."""
    if key not in ("system.file", "system.coordinates", "include", "preset") or isinstance(values, (str, Mapping)):
        return values
    return [os.path.abspath(value) if value is not None and os.path.isfile(value) else value for value in values]


def _command(name: str, settings: Settings, files: list[bytes], options: Mapping[str, Any]) -> dict[str, Any]:
    words = [name, "--json", *(f"--set={key}={text}" for key, text in keys_and_texts(settings))]
    for option, values in options.items():
        flag = "--" + option.replace("_", "-")
        if option == "frames" and isinstance(values, Iterable) and not isinstance(values, str):
            values = ",".join(map(str, values))
        for value in values if isinstance(values, (list, tuple)) else [values]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    command = [encoded(word) for word in (PROGRAM, *words)] + [os.path.abspath(file) for file in files]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False,
                          env={**os.environ, "FARSIM_INFEASIBLE_EXITS_3": "1"})
    messages = []
    for line in done.stderr.splitlines():
        if line.startswith(_WARNING):
            warnings.warn(line[len(_WARNING):], stacklevel=3)
        else:
            messages.append(line.removeprefix("farsim: "))
    document: dict[str, Any] | None = json.loads(done.stdout) if done.stdout.endswith("}\n") else None
    if done.returncode != 0 or document is None:
        raise Error("\n".join(messages) or f"farsim {name} ended with status {done.returncode}",
                    {2: "bad_input", 3: "infeasible"}.get(done.returncode, "check_failed"), document)
    return document
