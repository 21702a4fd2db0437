import random

import pandas as pd
import pytest

from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table.scales import spanning_range


def column(text, **settings):
    values = text.split("|")
    random.Random(0).shuffle(values)
    return Dataset({"x": values * 2}, **settings).coded("x").column


@pytest.mark.parametrize(
    "scale",
    [
        "Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree|Don’t know",
        "Disagree strongly|Disagree somewhat|Undecided|Agree somewhat|Agree strongly",
        "very_dissatisfied|somewhat_dissatisfied|neutral|satisfied|very_satisfied|N/A",
        "Very unlikely|Unlikely|Likely|Extremely likely|Prefer not to say",
        "Very unsafe|Somewhat unsafe|Somewhat safe|Very safe",
        "Strongly Oppose|Oppose|Favor|Strongly Favor",
        "Much worse|Worse|About the same|Better|Much better",
        "Strongly disagree|Disagree|Neutral",
        "Neutral|Agree|Strongly agree",
        "not anxious at all|a little anxious|somewhat anxious|very anxious",
        "Not at all important|Not very important|Important|Very important",
        "Never|Rarely|Sometimes|Often|Always|I eat no meat",
        "Never|Once a month|Once a week|Several times a week|Daily",
        "Poor|Fair|Good|Very good|Excellent",
        "low|med|high|vhigh",
        "Low|High",
        "Low income|Lower middle income|Upper middle income|High income",
        "none|mild|moderate|severe",
        "XS|S|M|L|XL",
        "small|medium|large",
        "Mon|Tue|Wed|Thur|Fri|Sat|Sun",
        "Friday|Sunday",
        "Jan.|Feb.|May|Sept.|Dec.",
        "First Class|Second Class|Third Class",
        "Stage I|Stage II|Stage IV|Stage IX",
        "1 - Strongly agree|2|3|4|5 - Strongly disagree",
        "under 18|18-29|30 to 44|45–64|65+|Refused",
        "18-29|30-44|45-60|> 60",
        "<=20|20-40|>40",
        "<=50K|>50K",
        "$0 - $24,999|$25,000 - $49,999|$100,000 - $149,999|$150,000+",
        "Less than £10k|£10-20k|£20k to £100k|£1 million or more",
        "Less than 6 months|6 months to 1 year|1-2 years|More than 10 years",
        "(-inf, -5]|(-5, 0]|(0, 100]|(100,1e+03]",
        "-10 to -5|-5 to 0|0 to 5",
        "None|less than 1|1|2|3 or more",
        "None|1|2|3",
        "1 bed|2-3 beds|4+ beds",
        "0-9%|10-49%|50% and over",
        "1995-99|1999-04|2005-15",
    ],
)
def test_a_scale_is_ordinal_in_its_own_order(scale):
    found = column(scale)
    assert (found.kind, "|".join(found.labels)) == ("ordinal", scale)


@pytest.mark.parametrize(
    "values",
    [
        "M|S",
        "Mar|Sep",
        "no|yes",
        "employed|unemployed",
        "legal|not legal",
        "Dark|Fair|Red",
        "April|Beth|June|May",
        "Compact|Large|Midsize|Small|Sporty|Van",
        "0-3|1-2|2-1|1-4",
        "1. White|2. Black|3. Asian",
        "item 1|item 2|item 10",
        "A1-3|B4-6",
        "other|unknown",
    ],
)
def test_what_only_resembles_a_scale_stays_nominal(values):
    assert column(values).kind == "nominal"


def test_an_explicit_ordinal_follows_the_scale_that_it_can_find():
    assert column("low|high|medium|varies|broken").kind == "nominal"
    found = column("low|high|medium|varies|broken", kinds={"x": "ordinal"})
    assert found.labels == ("low", "medium", "high", "broken", "varies")


def test_an_explicit_ordinal_follows_arranged_categories():
    data = {"x": pd.Categorical(["egg", "adult", "larva"], ["egg", "larva", "adult"])}
    assert Dataset(data, kinds={"x": "ordinal"}).coded("x").column.labels == ("egg", "larva", "adult")


def test_a_declared_order_beats_the_words():
    data = {"x": pd.Categorical(["low", "high"], ["high", "low"], ordered=True)}
    assert Dataset(data).coded("x").column.labels == ("high", "low")


def test_spellings_merge_on_a_scale():
    assert column("high|High |High |low|medium").labels == ("low", "medium", "High ")


def test_a_scale_is_no_identifier():
    months = pd.date_range("2024-01-01", periods=12, freq="MS").month_name()
    assert not Dataset({"x": months}).is_identifier("x")


@pytest.mark.parametrize(
    ("first", "last", "span"),
    [
        ("18-29", "30-44", "18-44"),
        ("$0 - $24,999", "$25,000 - $49,999", "$0 - $49,999"),
        ("10 to 19 years", "30 to 39 years", "10 to 39 years"),
        ("[0, 10)", "[10, 20)", "[0, 20)"),
        ("$100,000 - $149,999", "$150,000+", "$100,000+"),
        ("30-44", "18-29", None),
        ("1-6 months", "1-2 years", None),
        ("10-20k", "50000+", None),
        ("45-60", "> 60", None),
        ("Under 18", "18-29", None),
        ("Grade 1, class 2", "Grade 3, class 4", None),
    ],
)
def test_two_ranges_are_spanned_only_if_written_alike_and_rising(first, last, span):
    assert spanning_range(first, last) == span
