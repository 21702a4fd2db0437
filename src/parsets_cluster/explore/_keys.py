"""Strings that stand for columns in the browser and in saved files, where names must be text."""

from collections.abc import Hashable, Iterable
from typing import Any

from ..table._column import distinct_labels
from ..utilities._messages import not_among

MOST_KEPT = 12
#: JavaScript, or the widget protocol, gives a meaning of its own to properties of these names.
_SPECIAL = ("__proto__", "toJSON", "constructor")


def _text(name: Hashable) -> str:
    return " / ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


class Keys:
    def __init__(self, names: Iterable[Hashable]) -> None:
        # Text names go first, so that they keep their own spelling when 1 and "1" are both columns.
        names = sorted(names, key=lambda name: not isinstance(name, str))
        texts = map(_text, names)
        self._keys = dict(zip(names, distinct_labels(texts, _SPECIAL), strict=True))
        self._names = {key: name for name, key in self._keys.items()}
        words = [
            "cluster",
            "lasso",
            "branch",
            "membership",
            *(f"kept {number + 1}" for number in range(MOST_KEPT)),
        ]
        #: What a selection can name besides columns.
        self.special = [self._unused(word) for word in words]
        self.cluster, self.lasso, self.branch, self.membership, *self.kept_clusterings = self.special
        for key in self.special:
            self._keys[key] = self._names[key] = key

    def key(self, name: Hashable) -> str:
        return self._keys[name]

    def keyed(self, names: Hashable | list[Any]) -> Any:
        """The key of one column, or those of a list of them."""
        return list(map(self.key, names)) if isinstance(names, list) else self.key(names)

    def name(self, key: object) -> Hashable:
        if not isinstance(key, str) or key not in self._names:
            raise ValueError(not_among("column", key, (k for k in self._names if k not in self.special)))
        return self._names[key]

    def present_name(self, saved: Hashable) -> Hashable:
        """The column that a saved name stands for: 2024 may have become "2024" in a file."""
        return saved if saved is None or saved in self._keys else self._names.get(_text(saved), saved)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, Hashable) and name in self._keys

    def _unused(self, word: str) -> str:
        candidates = (
            word if number == 1 else f"{word}_{number}" for number in range(1, len(self._names) + 2)
        )
        return next(candidate for candidate in candidates if candidate not in self._names)
