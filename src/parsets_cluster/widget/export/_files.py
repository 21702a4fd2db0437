"""Writing a widget to a file, in the format that the name's ending asks for."""

import os
from collections.abc import Callable
from pathlib import Path

from ...explore._exploration import Exploration
from ...saving._document import target_of, write_whole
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
    write_whole(target_of(target), _FORMATS[ending](state))
