"""Finding the rows of one table in another that was made from it by a sort, a filter or an append."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from ..queries._rows import rows_of
from ..table._dataset import Dataset
from ..utilities._arrays import Bools, Ints
from ._fingerprints import Hashes, cell_hashes, mixed

#: If this share of a table's rows have no twin, a row with the same values elsewhere is the same row.
_MOSTLY_UNIQUE = 0.95
_FEW_ROWS = 100_000
#: The key of a row that is not followed.
_FORGOTTEN = 0


class RowMatch(NamedTuple):
    #: For each row of the new table, its position in the old one, or -1.
    sources: Ints
    #: For each old row, whether it has no match although the new table has rows with its values.
    ambiguous: Bools

    @property
    def is_same_order(self) -> bool:
        return np.array_equal(self.sources, np.arange(len(self.ambiguous)))

    @property
    def is_substantial(self) -> bool:
        """Whether most rows of the smaller table have a match."""
        return bool(2 * np.count_nonzero(self.sources >= 0) > min(len(self.sources), len(self.ambiguous)))

    @property
    def found(self) -> Bools:
        """For each old row, whether it has a match."""
        return np.bincount(self.sources + 1, minlength=len(self.ambiguous) + 1)[1:] > 0

    def carry(self, values: Any, otherwise: Any) -> Any:
        """The values of the old rows, on the new."""
        return np.where(self.sources >= 0, values[self.sources], otherwise)


@dataclass(frozen=True, eq=False)
class RowKeys:
    """What identifies a table's rows, without their values."""

    columns: tuple[Hashable, ...]
    #: For each column that varies, fingerprints of its values in their order and in any.
    digests: Mapping[Hashable, str]
    #: A hash of each row's values.
    keys: Hashes
    #: The steps from each label of the index to the next, which compress better than the labels.
    index_steps: Hashes | None
    #: Whether the rows only stand for those in an engine.
    is_sample: bool = False

    @classmethod
    def of(cls, dataset: Dataset, columns: Sequence[Hashable] | None = None) -> Self:
        """`columns` are those that the keys are made of; by default all."""
        names = tuple(dataset.loaded_names if columns is None else columns)
        index = _index_hashes(dataset)
        steps = None if index is None else np.diff(index, prepend=np.uint64(0))
        keys, (digests,) = _hashed(dataset, names, [slice(None)])
        return cls(names, digests, keys, steps, rows_of(dataset).is_sample)

    def renamed(self, rename: Callable[[Hashable], Hashable]) -> Self:
        digests = {rename(name): one for name, one in self.digests.items()}
        return replace(self, columns=tuple(map(rename, self.columns)), digests=digests)

    def following(self, rows: Bools) -> Self:
        """With less to save, where a large table's values alone identify the `rows` that matter."""
        keys = pd.Index(self.keys)
        if len(keys) <= _FEW_ROWS or 1 - keys.duplicated(keep=False).mean() < _MOSTLY_UNIQUE:
            return self
        return replace(self, keys=np.where(keys.isin(self.keys[rows]), self.keys, np.uint64(_FORGOTTEN)))

    def match(self, dataset: Dataset, marks: Ints, is_other_table: bool = False) -> RowMatch:
        """Find these rows in a table. Identical rows stand in for one another only if their `marks` agree.

        A sample matches only the same sample, and not even that if the table is known to be another.
        """
        nowhere = np.zeros(len(self.keys), dtype=bool)
        labelled = self._by_index(dataset)
        is_sample = rows_of(dataset).is_sample
        orders: list[Ints] = []
        if (
            len(dataset) == len(self.keys)
            and is_sample == self.is_sample
            and not (is_sample and is_other_table)
        ):
            orders = [np.arange(len(dataset))]
            if labelled is not None and (labelled >= 0).all() and (labelled != orders[0]).any():
                orders.insert(0, labelled)
        has_columns = bool(self.columns) and set(self.columns) <= set(dataset.loaded_names)
        keys, digests = _hashed(dataset, self.columns if has_columns else (), list(map(np.argsort, orders)))
        for sources, present in zip(orders, digests, strict=True):
            if self._has_rows(present, dataset.loaded_names):
                return RowMatch(sources, nowhere)
        if is_sample or self.is_sample or not has_columns:
            return RowMatch(np.full(len(dataset), -1), nowhere)
        if dataset.index is None and self.index_steps is None:
            return _by_groups(self.keys, keys, marks)
        appended = np.where(np.arange(len(keys)) < len(self.keys), np.arange(len(keys)), -1)
        candidates = [labelled, appended if len(keys) > len(self.keys) else None]
        aligned = next((one for one in candidates if one is not None and self._agrees(one, keys)), None)
        sources = _by_values(self.keys, keys, marks, by_count=aligned is None)
        if aligned is not None:
            sources = np.where(sources >= 0, sources, aligned)
        match = RowMatch(sources, nowhere)
        return match._replace(ambiguous=~match.found & np.isin(self.keys, keys[sources < 0]))

    def _by_index(self, dataset: Dataset) -> Ints | None:
        """The old row with each new row's label, where labels are unique."""
        new = _index_hashes(dataset)
        if new is None or self.index_steps is None:
            return None
        old = pd.Index(np.cumsum(self.index_steps, dtype=np.uint64))
        return (
            np.asarray(old.get_indexer(pd.Index(new))) if old.is_unique and pd.Index(new).is_unique else None
        )

    def _agrees(self, sources: Ints, keys: Hashes) -> bool:
        """Whether a pairing covers most of the smaller table, and pairs only rows of equal values."""
        old, new = self.keys[sources[sources >= 0]], keys[sources >= 0]
        return 2 * len(old) > min(len(keys), len(self.keys)) and bool(
            ((old == new) | (old == _FORGOTTEN)).all()
        )

    def _has_rows(self, present: Mapping[Hashable, str], names: Sequence[Hashable]) -> bool:
        """Whether these are the same rows in the same order, though columns be renamed or a few edited."""
        before, now = set(self.digests.values()), set(present.values())
        changed = {name: one for name, one in self.digests.items() if one not in now}
        shuffled = {one[-16:] for one in changed.values()} & {one[-16:] for one in now - before}
        edited = len(changed.keys() & set(names))
        return not shuffled and (len(self.digests) - len(changed) > edited or not (before or now))


def refined(marks: Ints, columns: Iterable[Ints | Bools]) -> Ints:
    """Marks that rows share only if they also agree on some columns of small numbers. All zeros give 0."""
    for column in columns:
        joint = np.append(0, marks * 256 + column)
        marks = pd.factorize(joint)[0][1:]
    return marks


def _by_groups(old: Hashes, new: Hashes, marks: Ints) -> RowMatch:
    """In an engine, a row here stands for every row with its values, however they are now grouped."""
    groups = pd.Series(marks).groupby(old)
    firsts = pd.Series(np.arange(len(old))).groupby(old).first()[groups.nunique() == 1]
    sources = firsts.reindex(new, fill_value=-1).to_numpy()
    return RowMatch(sources, np.isin(old, new[sources < 0]))


def _by_values(old: Hashes, new: Hashes, marks: Ints, by_count: bool) -> Ints:
    """For each new row, an old one with the same values, where it is safe to take the two for one.

    With `by_count`, that includes identical rows in a table that has only lost rows or only gained some.
    """
    groups, distinct = pd.factorize(np.concatenate([old, new]))
    old_groups, new_groups = groups[: len(old)], groups[len(old) :]
    before, after = (np.bincount(one, minlength=len(distinct)) for one in (old_groups, new_groups))
    unique_share = 1 if (old == _FORGOTTEN).any() else np.count_nonzero(before == 1) / len(old)
    overlaps = 2 * np.minimum(before, after).sum() > min(len(old), len(new))
    safe = (before == 1) & (after == 1) & (unique_share == 1 or (unique_share >= _MOSTLY_UNIQUE and overlaps))
    order, starts = np.argsort(old_groups, kind="stable"), np.cumsum(before) - before
    if by_count and ((after <= before).all() or (before <= after).all()):
        differs = marks != marks[order[starts[old_groups]]]
        safe |= (after <= before) & (np.bincount(old_groups[differs], minlength=len(distinct)) == 0)
    places = starts[new_groups] + pd.Series(new_groups).groupby(new_groups).cumcount().to_numpy()
    return np.where(safe[new_groups], order.take(places, mode="clip"), -1)


def _hashed(
    dataset: Dataset, names: Sequence[Hashable], orders: Sequence[Ints | slice]
) -> tuple[Hashes, list[dict[Hashable, str]]]:
    """Each row's key over some columns, and for each order of the rows, the digest of every column."""
    keys, keyed = np.zeros(len(dataset), dtype=np.uint64), set(names)
    digests: list[dict[Hashable, str]] = [{} for _ in orders]
    for name in dict.fromkeys([*names, *(dataset.loaded_names if orders else ())]):
        hashes = cell_hashes(dataset.series(name))
        if name in keyed:
            keys = mixed(keys) ^ hashes
        if (hashes != hashes[0]).any():
            in_any_order = f"{int(mixed(hashes).sum()):016x}"
            for found, order in zip(digests, orders, strict=True):
                found[name] = f"{sha256(hashes[order].astype('<u8').data).hexdigest()[:16]}:{in_any_order}"
    return mixed(keys), digests


def _index_hashes(dataset: Dataset) -> Hashes | None:
    index = dataset.index
    if index is None:
        return None
    if index.dtype.kind in "iu" and not index.hasnans:
        return index.to_numpy(np.int64).view(np.uint64)
    return cell_hashes(pd.Series(index.to_flat_index()))
