"""Settings as the command and the library take them."""

from __future__ import annotations

import json
import os
from typing import Any, Iterable, Iterator, Mapping, Optional, Union

from ._library import Error, Handle, encoded, library

FileName = Union[str, "os.PathLike[str]"]
Files = Union[FileName, Iterable[FileName]]
#: Keys are dotted, or nested as in a result's "config". None means "auto".
Settings = Optional[Mapping[str, Any]]


def toml_text(value: Any) -> str:
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if value is None:
        return '"auto"'
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{toml_text(key)} = {toml_text(member)}" for key, member in value.items()) + "}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(toml_text, value)) + "]"
    raise Error(f"{value!r} cannot be the value of a setting")


def keys_and_texts(settings: Settings, prefix: str = "") -> Iterator[tuple[str, str]]:
    if settings is None:
        return
    if not isinstance(settings, Mapping):
        raise Error(f"settings must be a dict, not {settings!r}; a TOML file goes in `files`")
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from keys_and_texts(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value if isinstance(value, str) else toml_text(value)


def file_names(files: Files) -> list[bytes]:
    if isinstance(files, Iterable) and not isinstance(files, str):
        return [encoded(file) for file in files]
    return [encoded(files)]


def native_settings(settings: Settings, files: Files, machine: FileName | None = None, threads: int = 0) -> Handle:
    handle = Handle("settings", library.farsim_settings_new)
    if machine is not None:
        library.farsim_settings_machine(handle, encoded(machine))
    for name in file_names(files):
        library.farsim_settings_file(handle, name)
    for key, text in keys_and_texts(settings):
        library.farsim_settings_set(handle, encoded(key), encoded(text))
    library.farsim_settings_threads(handle, int(threads) if threads in range(2**16) else -1)
    return handle
