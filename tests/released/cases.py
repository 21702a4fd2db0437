"""What was saved with the release: a table, the widget's keywords and what the user then did."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .tables import stored


@dataclass(frozen=True)
class Case:
    table: str
    keywords: dict = field(default_factory=dict)
    then: Callable = lambda w: None
    #: "frame", "sets", "duckdb" or "polars".
    form: str = "frame"

    def data(self):
        frame = stored(self.table)
        if self.form == "sets":
            return [set(items) for _, items in frame.groupby("order")["item"]]
        if self.form == "duckdb":
            import duckdb

            texts = {name: object for name, dtype in frame.dtypes.items() if dtype.name == "str"}
            return duckdb.from_df(frame.astype(texts))
        if self.form == "polars":
            import polars

            cells = frame.astype(object).where(frame.notna(), None)
            return polars.LazyFrame(cells.to_dict("list"))
        return frame

    def new_rows(self):
        """Rows in combinations that the table lacks, with an unseen value and missing ones."""
        if self.table == "orders":
            return [{"milk", "jam"}, {"beer", "chips", "nuts"}, {"tea", "cake", "milk", "jam"}, {"soap"}]
        frame = stored(self.table)
        if self.table == "export":
            return frame
        new = frame.iloc[:0].reindex(range(60))
        for place, name in enumerate(frame):
            rows = (np.arange(60) * 7 + (place % 3 == 2) * 11) % len(frame)
            new[name] = frame[name].iloc[rows].reset_index(drop=True).mask(np.arange(60) == 2 + place)
        text = [name for name in new if isinstance(new[name].iloc[0], str)]
        for name in text[:2]:
            new[name] = new[name].astype(object).mask(np.arange(60) == 1, "never seen")
        return new


def name_and_select(w):
    w.rename(0, "First <b>", color="#112233")
    w.rename(1, "Second")
    w.selection = {"cluster": ["Second"]}


def edit(first, second):
    def by_hand(w):
        w.rename(0, "Largest")
        w.selection = first
        w.assign("Mine")
        w.selection = second
        w.assign("Largest")
        w.selection = {**first, **second}
        w.assign(None)
        w.undo()
        w.selection = {"cluster": ["Mine"]}

    return by_hand


def keep_two(w):
    w.rename(0, "Kept")
    w.keep()
    with w.hold_trait_notifications():
        w.method = "kmodes"
        w.n_clusters = 4
    w.selection = {"eggs": [0]}
    w.assign("No eggs")
    w.keep()
    w.undo()
    w.method = "hierarchical"
    w.view = "compare"
    w.selection = {"kept 1": [0, 1], "kept 2": ["No eggs", 0]}


def sweep(w):
    w.keep(sweep=True)
    w.selection = {"kept 2": [0]}


def select_first_bar(*names):
    def select(w):
        w.selection = {name: w.category_order[name][:2] for name in names or w.axes[:1]}

    return select


def lose_a_name(w):
    w.rename(3, "Waits")
    w.n_clusters = 2


BIRDS = {"columns": ["island", "ringed", "length", "mass", "eggs", "wary", "nests"]}
BIRD_EDITS = edit({"eggs": [0, 1]}, {"island": ["Far"]})
UNTIDY = ["likes", "age", "oldest", "tenure", "tasty", "gusta", "ends", "score", "YearsCode"]
LASSO = {"dimensions": [1, 2], "polygon": [[0, -9], [9, -9], [9, 9], [0, 9]]}
ARRANGED = {
    "axes": ["Survived", "Class", "Sex"],
    "category_order": {"Sex": ["Male", "Female"]},
    "merges": {"Class": [["First Class", "Second Class"]]},
    "pinned": ["Sex"],
    "ribbons": "tree",
    "orientation": "vertical",
    "color_by": "Survived",
    "view": "profiles",
}

CASES = {
    "auto_titanic": Case("titanic", {}, name_and_select),
    "auto_counts": Case("counts", {"weights": "Freq"}, name_and_select),
    "auto_mixed": Case("mixed", {"truth": "species"}, select_first_bar("mass")),
    "auto_numbers": Case("numbers", {"selection": {"lasso": LASSO}, "view": "projection"}),
    "auto_noise": Case("noise"),
    "auto_many_clusters": Case("counts", {"weights": "Freq", "n_clusters": 12}),
    "auto_skipped": Case("skipped", {}, name_and_select),
    "auto_skipped_ignoring": Case("skipped", {"missing": "ignore", "selection": {"q3": [None]}}),
    "auto_ticks": Case("ticks", {}, name_and_select),
    "auto_ticks_ignoring": Case("ticks", {"missing": "ignore", "n_clusters": 3}),
    "auto_survey": Case("survey", {}, name_and_select),
    "auto_survey_axes": Case("survey", {"axes": UNTIDY, "n_clusters": 3}, select_first_bar("age", "tenure")),
    "auto_survey_weighted": Case("survey", {"weights": "weight", "selection": {"tasty": ["Don't know"]}}),
    "auto_export": Case("export", {}, edit({"q0": ["red"]}, {"q1": ["blue"]})),
    "parallelogram_export": Case("export", {"primary": "q0", "threshold": 0.5}),
    "auto_wide": Case("wide", {}, name_and_select),
    "auto_dates": Case("dates", {"selection": {"day": {"min": "2021-03-01", "max": "2022-04-01"}}}),
    "mixture": Case("mixed", {"method": "mixture", **BIRDS}),
    "mixture_weighted": Case("mixed", {"method": "mixture", "weights": "w", "missing": "ignore", **BIRDS}),
    "mixture_seeded": Case(
        "skipped", {"method": "mixture", "n_clusters": 4, "n_init": 3, "random_state": 7}, lose_a_name
    ),
    "mixture_primary": Case("titanic", {"method": "mixture", "init": "column", "primary": "Class"}),
    "parallelogram": Case(
        "titanic",
        {"primary": "Class", "threshold": 0.2, "priorities": {"Class": 3, "Survived": 2}, **ARRANGED},
        name_and_select,
    ),
    "parallelogram_chosen": Case("survey", {"method": "parallelogram"}),
    "parallelogram_sweep": Case("mixed", {"primary": ["wary", "nests"], **BIRDS}, sweep),
    "kmodes": Case("mixed", {"method": "kmodes", "bins": {"mass": [3000, 3800, 4200], "length": 3}, **BIRDS}),
    "kmodes_survey": Case("survey", {"method": "kmodes", "n_clusters": 3}, select_first_bar()),
    "kmodes_cao": Case("skipped", {"method": "kmodes", "n_clusters": 3, "init": "cao", "missing": "ignore"}),
    "kmodes_dates": Case("dates", {"method": "kmodes", "bins": 3}, select_first_bar("zoned")),
    "kprototypes": Case("mixed", {"method": "kprototypes", "weights": "w", "spellings": "keep", **BIRDS}),
    "kprototypes_kinds": Case(
        "survey",
        {"method": "kprototypes", "n_clusters": 3, "kinds": {"score": "nominal", "oldest": "numeric"}},
    ),
    "hierarchical": Case("mixed", {"method": "hierarchical", "view": "dendrogram", **BIRDS}),
    "hierarchical_branch": Case(
        "counts",
        {"method": "hierarchical", "weights": "Freq", "n_clusters": 3, "selection": {"branch": [40]}},
    ),
    "hierarchical_eskin": Case(
        "skipped", {"method": "hierarchical", "measure": "eskin", "linkage": "complete", "n_clusters": 4}
    ),
    "hierarchical_mode": Case("ticks", {"method": "hierarchical", "linkage": "mode"}),
    "ecclat_table": Case("titanic", {"method": "ecclat"}, name_and_select),
    "ecclat_long": Case("orders", {"method": "ecclat", "min_support": 0.15}, name_and_select),
    "ecclat_sets": Case("orders", {"method": "ecclat", "min_support": 12, "min_new": 3}, form="sets"),
    "auto_sets": Case("orders", form="sets"),
    "no_method": Case("mixed", {"method": None}),
    "by_hand_alone": Case("mixed", {"method": None, "selection": {"eggs": [0]}}, lambda w: w.assign("Mine")),
    "given_column": Case("mixed", {"clusters": "species"}, lambda w: w.rename("gull", "Gulls")),
    "given_numbers": Case("numbers", {"clusters": np.arange(200) % 4 * 3 - 1}),
    "given_text": Case("ticks", {"clusters": ["odd", "even", None, "even"] * 50}),
    "edits_auto": Case("mixed", BIRDS, BIRD_EDITS),
    "edits_survey": Case("survey", {}, edit({"q0": ["red"]}, {"age": [-99]})),
    "edits_weighted": Case("mixed", {"method": "kmodes", "weights": "w", **BIRDS}, BIRD_EDITS),
    "kept": Case("mixed", BIRDS, keep_two),
    "kept_sweep": Case("numbers", {}, sweep),
    "duckdb_auto": Case("mixed", {}, name_and_select, "duckdb"),
    "duckdb_edits": Case("mixed", {"method": "kmodes", **BIRDS}, BIRD_EDITS, "duckdb"),
    "duckdb_survey": Case("survey", {"n_clusters": 3}, name_and_select, "duckdb"),
    "polars_auto": Case("skipped", {}, name_and_select, "polars"),
}
#: Fitted on a sample, with the engine's cap lowered. Only their pickles are recorded.
SAMPLED = {
    "sampled_auto": Case("mixed", {"truth": "species", "n_clusters": 3}, form="duckdb"),
    "sampled_hierarchical": Case("mixed", {"method": "hierarchical", **BIRDS}, form="duckdb"),
    "sampled_edits": Case("mixed", {"method": "kmodes", **BIRDS}, BIRD_EDITS, "duckdb"),
}
