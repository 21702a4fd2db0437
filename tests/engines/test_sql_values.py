"""SQL reads each value as `Column.encode` does: the same category, and the same number."""

import datetime
import sys
from decimal import Decimal

import numpy as np
import pandas as pd

from parsets_cluster import cluster
from parsets_cluster.engines.sql._coder import SqlCoder, written
from parsets_cluster.engines.sql._query import Query
from parsets_cluster.engines.sql.dialects import DIALECTS
from parsets_cluster.engines.sql.dialects._dialect import SPACES
from parsets_cluster.table._dataset import Dataset
from tests.engines.databases import arrow_with_nan, on_three
from tests.engines.frames import answers

DAYS = pd.Series(pd.date_range("2023-12-13", periods=30, freq="127h"))


def assert_read_alike(database, cases, **settings):
    """Each case is the values that a column was coded from, and more to read. One query reads them all."""
    length = max(len(fitted) + len(new) for fitted, new in cases.values())
    query, outputs, expected, frame = Query(DIALECTS[database.dialect]), {}, {}, {}
    coder = SqlCoder(query)
    for name, (fitted, new) in cases.items():
        own = {key: {name: value[name]} for key, value in settings.items() if name in value}
        dataset = Dataset(pd.DataFrame({name: pd.Series(fitted).repeat(3)}), **own)
        values = new if isinstance(new, pd.Series) else pd.Series([*fitted, *new], dtype=_dtype_of(fitted))
        frame[name] = values.iloc[np.arange(length) % len(values)].reset_index(drop=True)
        for part in list(dataset.options) or [name]:
            column = dataset.coded(part).column.skipping_non_answers
            coded = column.encode(frame[name])
            outputs[part], expected[part] = coder.by_code(column, np.arange(column.size + 1)), coded.codes
            if coded.exact is not None and not (np.abs(coded.exact) > 1e100).any():
                outputs[part, "number"], expected[part, "number"] = (
                    coder.numbers(column, True)[0],
                    np.nan_to_num(coded.exact),
                )
    # A query has one result, so the rows are repeated for each.
    cases_sql = (
        f"WHEN {place} THEN {written(formula, query)}" for place, formula in enumerate(outputs.values())
    )
    result = f"CASE {query.value('output')} {' '.join(cases_sql)} END"
    rows = pd.DataFrame(frame).iloc[np.tile(np.arange(length), len(outputs))].reset_index(drop=True)
    database.store("cells", arrow_with_nan(rows.assign(output=rows.index // length, row=rows.index)))
    found = sorted(
        database.run(query.dialect.select("cells", query.steps(result), result, "found"))[1],
        key=lambda row: row[-2],
    )
    for key, own in zip(expected, np.reshape([row[-1] for row in found], (-1, length)), strict=True):
        source = frame[
            next(name for name in frame if str(key[0] if isinstance(key, tuple) else key).startswith(name))
        ]
        # pandas 2 counts nanoseconds, which may change the last bit of the seconds.
        wrong = ~np.isclose(own, expected[key], rtol=3e-16, atol=0)
        assert not wrong.any(), (key, source[wrong].tolist(), own[wrong], expected[key][wrong])


def _dtype_of(values):
    return values.dtype if isinstance(values, pd.Series) else object


def test_spellings(database):
    words = ["Yes", "yes ", "No", "New York", "Café", "McDonald", "AB", "straße", "a  b"]
    others = [
        "YES",
        "yEs",
        "\u00a0no\t",
        "NEW\n YORK",
        "New york",
        "CAFÉ",
        "Cafe\u0301",
        "mcdonald",
        " McDonald",
    ]
    others += ["ab", "AB ", "\uff39\uff45s", "STRASSE", "Straße", "a b", "", " ", None, "nan", "NaN", "Yes\0"]
    cases = {
        "words": (words, others[: -1 if database.dialect == "postgresql" else None]),
        "genes": (["AA", "Aa", "aa"], ["aA", "Aa ", " aa"]),
        "ticks": (["Cycles", None, " "], ["CYCLES", "", "\t", "walks"]),
        "scale": (["Agree", "Disagree", "Strongly agree", "Don't know"], ["AGREE", "don't know", None]),
        "zips": (["01234", "02345"], ["1234", " 01234"]),
        "empty": (["x", "y", None], pd.Series([np.nan, np.nan])),
    }
    assert_read_alike(database, cases)


def test_numbers(database):
    texts = [
        " 2 ",
        "+2.",
        "2e0",
        ".5",
        "0.30",
        "-0",
        "1_0",
        "0x10",
        "2d",
        "1,5",
        "2 kg",
        "abc",
        "",
        "-",
        ".",
        "1e",
    ]
    texts += ["nan", "inf", "-Infinity", "1e999", "1e-999", "\u00a03", "-99", "-99.0", "90+", "1.2.3", None]
    texts += ["\uff12", "\u0663.\u0665", "\U0001d7d0", "\uff11\uff0e\uff15", "\u00b2"]
    tenths, odd = np.arange(40) / 10, [np.nan, np.nan, np.inf, -np.inf, -0.0, 7.0, -99.0]
    random = pd.Series(np.random.default_rng(0).lognormal(0, 30, 10))
    cases = {
        "binned text": ([*map(str, tenths), "90+", "#N/A"], texts),
        "score text": (["1", "2", "3", "Don't know", "n/a"], texts),
        "text for numbers": (pd.Series(tenths), pd.Series(texts, dtype=object)),
        "numbers for text": (["1", "2", "3"], pd.Series([1.0, 2, *odd])),
        "reals": (pd.Series(tenths), [*odd, *np.nextafter(tenths, -1)[1:]]),
        "few": (pd.Series([0.1, 0.2, 0.1 + 0.2, 0.3, np.inf]), odd),
        "awkward": (random, [*np.nextafter(random, 0), 5e-324, 1.7e308]),
        "single": (pd.Series(tenths, dtype="float32"), odd),
        "coded": (pd.Series([1.0, 2, 3, 4, 5, -99]), odd),
        "absent": (pd.Series(tenths), odd),
        "nominal": (pd.Series([10, 20, 30], dtype="Int64"), [None, 40]),
        "long": (pd.Series([2**60, 2**60 + 1, 5], dtype="Int64"), [None, 2**60 + 2]),
        "flag": (pd.Series([True, False], dtype="boolean"), [None]),
        "money": ([Decimal("0.10"), Decimal("2.50")], [Decimal("0.11"), None]),
    }
    assert_read_alike(database, cases, kinds={"nominal": "nominal"}, na_values={"absent": [0.3, 7]})


def test_dates_durations_and_times_of_day(database):
    exact = DAYS + pd.Timedelta(microseconds=250_001)
    early = pd.Timestamp("1960-02-29 23:59:59.5")
    cases = {
        "stamps": (exact, [None, early, pd.Timestamp("2024-03-10 02:30")]),
        "few": (exact[:3], [None, early]),
        "zoned": (DAYS.dt.tz_localize("Asia/Kolkata"), [None]),
        "days": ([day.date() for day in DAYS], [None, early.date()]),
        "nominal": (DAYS[:3], [None, early]),
        "spans": (exact - DAYS[3], [None]),
    }
    if database.dialect != "spark":
        times = [datetime.time(9, 0, 0, 250_000), datetime.time(9), datetime.time(0)]
        cases["times"] = (times, [None, datetime.time(9, 0, 1)])
    assert_read_alike(database, cases, kinds={"nominal": "nominal"})


def test_dates_as_text(database):
    iso = [
        "2024-02-29",
        "2023-02-29",
        "2024-13-01",
        "2024/3/5",
        " 2024-03-05T10:20 ",
        "2024-03-05 10:20:30.25Z",
    ]
    iso += [
        "2024-03-05T10:20:30-03:30",
        "2024-03-05 10:20 +0200",
        "2024-03-05 25:00",
        "20240305",
        "2024-03",
        "2024",
    ]
    junk = [
        "",
        "n/a",
        "31/04/2024",
        "1/2/2024",
        "01-02-2024",
        "1/2/24",
        "5 MAR 2024",
        "1/2/2024 x",
        '"\\',
        None,
    ]
    patterns = ["%d/%m/%Y", "%m/%d/%y %I:%M %p", "%B %d, %Y", "%d-%b-%Y %H:%M:%S", "%d.%m.%Y %H:%M", "%Y-%m"]
    if database.dialect == "spark":
        patterns = patterns[1:2]
    cases = {pattern.replace("%", ""): (DAYS.dt.strftime(pattern).tolist(), junk) for pattern in patterns}
    cases["iso"] = (DAYS.dt.strftime("%Y-%m-%d %H:%M").tolist(), iso + junk)
    assert_read_alike(database, dict(sorted(cases.items(), key=lambda case: -len(case[0]))))


def test_several_choices_in_a_cell(database):
    odd = ["Tea ;\tMilk ", "Teapot", "tea", ";", " ", "", "Refused", "Coffee;Tea;Tea", "Juice, fresh"]
    within = [
        "Yes, at home, No",
        "Yes, at home",
        "Yes",
        "No, Yes",
        "Maybe, Yes, at home",
        "Maybe",
        "No, Maybe",
    ]
    cases = {"drinks": (answers(60)["drinks"].tolist(), odd), "works": (within, ["Yes,at home,Yes", None])}
    cases["drinks"] = ([value if isinstance(value, str) else None for value in cases["drinks"][0]], odd)
    assert_read_alike(database, cases, kinds=dict.fromkeys(cases, "multiple"))


@on_three
def test_a_text_whose_form_pandas_would_guess_gives_no_label(database):
    result = cluster(pd.DataFrame({"day": DAYS}), method="kprototypes", n_clusters=2, columns=["day"])
    new = pd.DataFrame({"day": ["2024-05-01", "unknown", "05/01/2024"]})
    assert database.labels(result, new) == [*result.predict(new[:2]), None]


def test_the_spaces_are_pythons():
    assert set(SPACES) == {character for character in map(chr, range(sys.maxunicode)) if character.isspace()}
