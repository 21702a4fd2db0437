"""How the stored tables were made. Only `record` calls this, for a table that is not stored yet."""

import numpy as np
import pandas as pd

from parsets_cluster import datasets

COLOURS = np.array(["red", "green", "blue", "grey"])
AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def _answers(rng, kind, questions, loyalty):
    """Each kind of person has a favourite answer to every question."""
    n = len(kind)
    return pd.DataFrame(
        {
            f"q{j}": np.where(rng.random(n) < loyalty, COLOURS[(kind + j) % 4], rng.choice(COLOURS, n))
            for j in range(questions)
        }
    )


def _graded(rng, kind, scale):
    places = np.round(kind * (len(scale) - 1) / 2 + rng.normal(0, 0.8, len(kind))).clip(0, len(scale) - 1)
    return np.array(scale, dtype=object)[places.astype(int)]


def _sometimes(rng, values, share, other):
    return np.where(rng.random(len(values)) < share, other, np.asarray(values, dtype=object)).tolist()


def titanic(rng):
    return datasets.titanic()


def counts(rng):
    people = datasets.titanic()
    return people.groupby(list(people), observed=True).size().rename("Freq").reset_index()


def mixed(rng, n=180):
    kind = rng.choice(3, n, p=[0.5, 0.3, 0.2])
    length = 40 + 5 * kind + rng.normal(0, 1 + kind, n)
    return pd.DataFrame(
        {
            "id": [f"B{i:03}" for i in range(n)],
            "species": np.array(["tern", "gull", "skua"])[kind],
            "island": _sometimes(rng, np.array(["North", "South", "West"])[kind], 0.2, "Far"),
            "ringed": _sometimes(rng, rng.choice(["yes", "Yes ", "no", "no"], n), 0.1, None),
            "length": _sometimes(rng, length.round(1), 0.06, np.nan),
            "mass": (90 * length + rng.normal(0, 150, n)).round().astype(int),
            "eggs": rng.binomial(4, 0.2 + 0.3 * kind),
            "wary": _graded(rng, kind, ["low", "medium", "high"]),
            "nests": rng.random(n) < 0.15 + 0.35 * kind,
            "w": _sometimes(rng, rng.lognormal(0, 0.5, n).round(2), 0.05, 0.0),
        }
    )


def numbers(rng, n=200):
    kind = rng.choice(3, n, p=[0.5, 0.3, 0.2])
    shared = rng.normal(size=n)
    return pd.DataFrame({c: (kind * 5 + shared + rng.normal(0, 0.6, n) + 20).round(2) for c in "hwz"})


def noise(rng, n=150):
    return _answers(rng, np.zeros(n, dtype=int), 4, 0).assign(x=rng.normal(size=n).round(2))


def skipped(rng, n=240):
    table = _answers(rng, rng.integers(3, size=n), 14, 0.55).astype(object)
    table.iloc[:45, 1:] = None
    table.iloc[45:55] = None
    table.iloc[200:, 9:] = None
    return table


def ticks(rng, n=200):
    kind = rng.integers(3, size=n)
    ticked = {j: rng.random(n) < np.where(j % 3 == kind, 0.85, 0.1) for j in range(9)}
    return pd.DataFrame({f"box{j}": np.where(one, "Ticked", None) for j, one in ticked.items()})


def survey(rng, n=260):
    kind = rng.integers(3, size=n)
    fruit = np.array(["apple", "pear", "plum", "fig", "lime", "date"])
    likes = rng.random((n, 6)) < np.where(np.arange(6) % 3 == kind[:, None], 0.85, 0.08)
    age = (25 + 22 * kind + rng.normal(0, 9, n)).clip(18, 89).astype(int)
    years = np.minimum(rng.geometric(0.2 / (1 + kind)), 40)
    weight = rng.lognormal(0, 0.4, n)
    spanish = ["Muy en desacuerdo", "En desacuerdo", "Neutral", "De acuerdo", "Muy de acuerdo"]
    taps = rng.random(n) < 0.5
    return _answers(rng, kind, 3, 0.7).assign(
        **{
            "likes": [";".join(fruit[row]) or None for row in likes],
            "age": _sometimes(rng, age, 0.05, -99),
            "oldest": _sometimes(rng, age.astype(str), 0.1, "90+"),
            "tenure": _sometimes(rng, years.astype(str), 0.03, "Less than 1 year"),
            "tasty": _sometimes(rng, _graded(rng, kind, AGREEMENT), 0.08, "Don't know"),
            "gusta": _graded(rng, kind, spanish),
            "ends": _graded(rng, kind, ["Strongly disagree", "2", "3", "4", "5", "6", "Strongly agree"]),
            "score": _sometimes(rng, _graded(rng, kind, [1, 2, 3, 4, 5]), 0.06, 99),
            "YearsCode": rng.permutation(np.arange(n) % 45),
            "Duration (in seconds)": rng.integers(200, 900, n),
            "Timing - First Click": (taps * rng.uniform(1, 9, n)).round(3),
            "Timing - Click Count": taps * rng.integers(1, 5, n),
            "Finished": 1,
            "weight": weight / weight.mean(),
            "Thinking of your last visit, how often did you find a free seat?": _graded(
                rng, kind, ["Never", "Sometimes", "Often", "Always"]
            ),
            "comment": [f"remark {i}" for i in range(n)],
        }
    )


def wide(rng, n=220):
    """A few telling columns, a twin, and many that share a slight habit."""
    kind, habit = rng.integers(3, size=n), rng.integers(2, size=n)
    table = _answers(rng, kind, 5, 0.9)
    faint = {f"f{j}": np.where(rng.random(n) < 0.3 + 0.35 * habit, "yes", "no") for j in range(40)}
    return table.assign(twin=table["q0"].str.upper().str[-2:], **faint)


def dates(rng, n=150):
    kind = rng.integers(2, size=n)
    day = pd.Series(pd.Timestamp("2021-01-01") + pd.to_timedelta(kind * 400 + rng.integers(200, size=n), "D"))
    day = day.astype("datetime64[ns]")
    return pd.DataFrame(
        {
            "day": day.mask(rng.random(n) < 0.05),
            "zoned": (day + pd.Timedelta(hours=12)).dt.tz_localize("Europe/Paris"),
            "written": day.sample(frac=1, random_state=0).dt.strftime("%d.%m.%Y").to_numpy(),
            "quarter": day.dt.to_period("Q"),
            "waited": pd.to_timedelta(kind * 50 + rng.integers(60, size=n), "min").astype("timedelta64[ns]"),
            "shop": np.where(rng.random(n) < 0.1 + 0.8 * kind, "old", "new"),
            2024: (kind + rng.normal(0, 0.4, n)).astype("float32"),
        }
    )


def orders(rng, n=90):
    lists = (["milk", "bread", "jam"], ["beer", "chips", "nuts"], ["tea", "milk", "cake", "jam"])
    lines = [(i, item) for i in range(n) for item in lists[i % 3] if rng.random() < 0.88]
    return pd.DataFrame(lines, columns=["order", "item"])


def export(rng, n=120):
    """A survey tool's file as `pandas.read_csv` leaves it, with two rows of header among the answers."""
    table = _answers(rng, rng.integers(3, size=n), 6, 0.7)
    words = [
        [f"Which colour suits room {i}?" for i in range(6)],
        [f'{{"ImportId":"QID{i}"}}' for i in range(6)],
    ]
    return pd.concat([pd.DataFrame(words, columns=table.columns), table], ignore_index=True)


TABLES = (export, titanic, counts, mixed, numbers, noise, skipped, ticks, survey, wide, dates, orders)
