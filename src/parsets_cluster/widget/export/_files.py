"""Writing a widget to a file, in the format that the name's ending asks for."""

import os
import secrets
import shutil
from collections.abc import Callable
from pathlib import Path

from ...explore._exploration import Exploration
from ...scenes._static import static_svg
from ...utilities._messages import not_among
from ._page import page_text
from ._png import png_bytes
from ._state import state_text

_FORMATS: dict[str, Callable[[Exploration], str | bytes]] = {
    ".html": page_text,
    ".svg": static_svg,
    ".png": lambda state: png_bytes(static_svg(state)),
    ".json": state_text,
}


def save(state: Exploration, path: str | os.PathLike[str]) -> None:
    target = Path(path).expanduser()
    ending = target.suffix.lower()
    if ending not in _FORMATS:
        raise ValueError(not_among("file ending", target.suffix, _FORMATS))
    # Through a link, the file that it points to is the one to replace.
    target = target.resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {target.parent} to save into. Create it first.")
    content = _FORMATS[ending](state)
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
