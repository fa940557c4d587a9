"""Writing a file without losing one."""

import os
from pathlib import Path

from etti_xl.core.errors import EttiError


def check_free(path: Path, replace: bool) -> None:
    if path.is_dir() or not path.absolute().parent.is_dir():
        raise EttiError(f"{path} cannot be written. Name a file in a folder that exists.")
    if os.path.lexists(path) and not replace:
        raise EttiError(f"{path} exists already. Name another file, or add --force to replace it.")


def save(path: Path, data: bytes, replace: bool = False) -> None:
    """An old file is replaced only once the new one is whole."""
    check_free(path, replace)
    target = path.with_name(f"~${path.name}.{os.getpid()}") if replace else path
    try:
        with target.open("xb") as file:
            try:
                file.write(data)
                file.close()
                if replace:
                    target.replace(path)
            except OSError:
                target.unlink()
                raise
    except OSError as error:
        raise EttiError(
            f"{path} cannot be written ({error.strerror}). If it is open, close it and try again."
        ) from None


def unused_name(path: Path) -> Path:
    """`path`, or the first of name-2, name-3 and so on that is free."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate
