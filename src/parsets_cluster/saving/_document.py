"""Reading and writing the JSON files of models and states, with a clear error for one that cannot be used."""

import json
import os
import secrets
import shutil
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from ..utilities._messages import quoted
from ._graph import Damaged, Newer, Rename, pack, unpack

FilePath = str | os.PathLike[str]
VERSION = 2
MOST_BYTES = 200_000_000
STATE, MODEL = "parsets-cluster state", "parsets-cluster model"
_OPENED_BY = {
    STATE: "a widget's state. Open it with ParSetsCluster(data, state=path)",
    MODEL: "a saved model. Open it with load(path)",
}


def package_version() -> str:
    try:
        return version("parsets-cluster")
    except PackageNotFoundError:
        return "unknown"


def sealed(root: Any) -> dict[str, Any]:
    """`root` as JSON, with a checksum that shows any later change."""
    packed = pack(root)
    return {"sha256": _checksum(packed), **packed}


def unsealed(saved: Mapping[str, Any], rename: Rename | None = None) -> Any:
    if saved["sha256"] != _checksum(saved):
        raise Damaged("its checksum does not match")
    try:
        return unpack(saved, rename)
    except (ValueError, ArithmeticError, zlib.error) as error:
        raise Damaged(str(error)) from error


def _checksum(packed: Mapping[str, Any]) -> str:
    return sha256(json.dumps([packed["root"], packed["objects"]], sort_keys=True).encode()).hexdigest()


def document_text(kind: str, parts: Mapping[str, Any]) -> str:
    """A JSON object with one part on each line."""
    whole = {"format": kind, "version": VERSION, "package_version": package_version(), **parts}
    lines = (f" {json.dumps(key)}: {json.dumps(part, allow_nan=False)}" for key, part in whole.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    if len(text) > MOST_BYTES:
        raise ValueError(
            f"The file would take {len(text) / 1e6:,.0f} MB, and one over {MOST_BYTES / 1e6:.0f} MB does not "
            "open. Leave out columns with very many categories, or save the labels with to_frame()."
        )
    return text


def read_document(path: FilePath, kind: str) -> dict[str, Any]:
    """The content of a file of that kind, in this or an earlier version of the format."""
    cure = "Give a file written by save('x.json')."
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"Expected the path of a file written by save('x.json'); got {quoted(path)}.")
    with Path(path).expanduser().open("rb") as file:
        # A pipe has no size, so the reading is bounded too.
        raw = None if os.fstat(file.fileno()).st_size > MOST_BYTES else file.read(MOST_BYTES + 1)
    if raw is None or len(raw) > MOST_BYTES:
        raise ValueError(f"{path} is too large: the limit is {MOST_BYTES / 1e6:.0f} MB. {cure}")
    try:
        saved = json.loads(raw)
    except RecursionError:
        raise ValueError(f"{path} is nested too deeply. {cure}") from None
    except ValueError as error:
        raise ValueError(f"{path} is damaged or is not JSON ({error}). {cure}") from error
    found = saved.get("format") if isinstance(saved, dict) else None
    if found != kind and found in (STATE, MODEL):
        raise ValueError(f"{path} is {_OPENED_BY[found]}.")
    if found != kind or type(saved.get("version")) is not int or saved["version"] < 1:
        raise ValueError(f"{path} is not a saved {kind.split()[-1]} of parsets-cluster. {cure}")
    if saved["version"] > VERSION:
        raise ValueError(
            f"{path} has format version {saved['version']}, which is newer than version {VERSION} that this "
            "release reads. Upgrade parsets-cluster."
        )
    return dict(saved)


@contextmanager
def reading(path: FilePath, misfit: str = "") -> Iterator[None]:
    """Word whatever a file's content raises as a ValueError. `misfit` is said before one that is already."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{misfit or f'{path} is damaged.'} {error}") from error
    except Newer as error:
        raise ValueError(
            f"{path} holds {error}, so it is from a newer release. Upgrade parsets-cluster."
        ) from error
    except (Damaged, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        cause = str(error) if isinstance(error, Damaged) else f"{type(error).__name__}: {error}"
        raise ValueError(f"{path} is damaged ({cause[:200]}). Save it again.") from error


def target_of(path: FilePath) -> Path:
    """The file to write. Through a link, that is the one that it points to."""
    target = Path(path).expanduser().resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {target.parent} to save into. Create it first.")
    return target


def write_whole(target: Path, content: str | bytes) -> None:
    """Write a file, replacing an old one only once the new one is complete."""
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
