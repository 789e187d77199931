"""Writing files so that a failure leaves the old ones whole."""

import os
import shutil
from pathlib import Path


def write_all(contents: dict[Path, bytes]) -> None:
    """Write every file beside its place, and only then move each into it, atomically.

    A file keeps its permissions, and a symbolic link keeps pointing at it.
    """
    drafts: dict[Path, Path] = {}
    try:
        for name, content in contents.items():
            path = Path(os.path.realpath(name))
            if path.is_dir():
                raise IsADirectoryError(f"{name} is a directory")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = drafts[path] = path.with_name(f".{path.name}.{os.getpid()}.tmp")
            with draft.open("wb") as file:
                if path.exists():
                    shutil.copymode(path, draft)
                file.write(content)
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
