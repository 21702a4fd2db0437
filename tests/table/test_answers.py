"""How single columns of a questionnaire are read."""

import numpy as np
import pandas as pd
import pytest

from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table._guesses import guess_notices


def read(values, name="x", **settings):
    """Each value comes 20 times, in no order."""
    cells = np.random.default_rng(0).permutation(np.array(list(values) * 20, dtype=object))
    return Dataset(pd.DataFrame({name: cells}).infer_objects(), **settings)


def column(values, **settings):
    return read(values, **settings).coded("x").column


@pytest.mark.parametrize(
    "scale",
    [
        "Strongly disagree|2|3|4|5|6|Strongly agree",
        "Not at all|2|3|4|Extremely",
        "Not at all likely|1|2|3|4|5|6|7|8|9|Extremely likely",
        "Left|2|3|4|Right",
        "Very dissatisfied|2|Neutral|4|Very satisfied",
        "Cannot be too careful|1|2|3|Most people can be trusted",
        "1 - Awful|2 - So so|3 - Quite nice|4 - Great",
        "1 (Hate it)|2|3|4|5 (Love it)",
        "Poor (1)|Meh (2)|Decent (3)|Excellent (4)",
        "-2 Much worse|-1|0 The same|1|2 Much better",
        "No, not at all rude|Yes, somewhat rude|Yes, very rude",
        "Never|Once a year or less|Once a month or less|A few times per week|Every day",
        "Not at all satisfied|Rather dissatisfied|Rather satisfied|Very satisfied",
        "Less than 1 year|1|2|3|More than 3 years",
        "<1Mo|1-3Mo|3-12Mo|1-2Yr|>5Yr",
        "Totalmente en desacuerdo|En desacuerdo|Ni de acuerdo ni en desacuerdo|De acuerdo|Muy de acuerdo",
        "Nada satisfecho/a|Poco satisfecho/a|Bastante satisfecho/a|Muy satisfecho/a",
        "Nunca|Casi nunca|A veces|Casi siempre|Siempre",
        "Muy mala|Mala|Regular|Buena|Muy buena",
        "Menos de 18 años|De 18 a 29 años|De 30 a 64 años|65 años o más",
        "Pas du tout d’accord|Plutôt pas d’accord|Plutôt d’accord|Tout à fait d’accord",
        "Pas du tout d'accord|Pas d'accord|Ni d'accord ni pas d'accord|D'accord|Tout à fait d'accord",
        "Très insatisfait(e)|Plutôt insatisfait(e)|Neutre|Plutôt satisfait(e)|Très satisfait(e)",
        "Jamais|Rarement|Parfois|Souvent|Toujours",
        "Moins de 6 mois|6 mois à 1 an|1 à 3 ans|Plus de 3 ans",
        "Stimme überhaupt nicht zu|Stimme eher nicht zu|Teils/teils|Stimme eher zu|Stimme voll und ganz zu",
        "Trifft gar nicht zu|Trifft eher nicht zu|Trifft eher zu|Trifft voll zu",
        "Sehr unzufrieden|Eher unzufrieden|Weder noch|Eher zufrieden|Sehr zufrieden",
        "Gar nicht wichtig|Weniger wichtig|Wichtig|Sehr wichtig",
        "Nie|Selten|Manchmal|Häufig|Immer",
        "Unter 1 Jahr|1 bis 5 Jahre|Über 5 Jahre",
        "Discordo totalmente|Discordo|Não concordo nem discordo|Concordo|Concordo totalmente",
        "Nunca|Raramente|Às vezes|Frequentemente|Sempre",
        "Péssimo|Ruim|Regular|Bom|Ótimo",
        "Muito insatisfeito|Insatisfeito|Indiferente|Satisfeito|Muito satisfeito",
        "Far below average|Somewhat below average|Average|Somewhat above average|Far above average",
        "Dislike a great deal|Dislike somewhat|Neither like nor dislike|Like somewhat|Like a great deal",
        "Definitely will not|Probably will not|Might or might not|Probably will|Definitely will",
        "Not at all|Several days|More than half the days|Nearly every day",
        "Not at all|To a small extent|To some extent|To a great extent",
        "1 - Boring|2 - So so|3 - Fun",
        "Unfriendly|2|3|4|Friendly",
        "Less than 15 minutes a day|15-30 minutes a day|30-60 minutes a day|Over 60 minutes a day",
        "Menos de 500 €|De 500 a 1.000 €|De 1.001 a 2.000 €|Más de 2.000 €",
        "unter 500 €|500 bis unter 1.000 €|1.000 bis unter 2.000 €|2.000 € und mehr",
        "Até R$ 1.000|De R$ 1.001 a R$ 3.000|Acima de R$ 3.000",
        "under 0.5|0.5-1.125|1.125-2|over 2",
        "Definitivamente no|Probablemente no|Probablemente sí|Definitivamente sí",
        "Pas satisfaisant du tout|Peu satisfaisant|Assez satisfaisant|Très satisfaisant",
        "Ich stimme gar nicht zu|Ich stimme eher nicht zu|Ich stimme eher zu|Ich stimme voll zu",
        "Nein|Eher nein|Eher ja|Ja",
    ],
)
def test_a_scale_is_in_order(scale):
    found = column(scale.split("|"))
    assert (found.kind, "|".join(found.labels), found.off_scale) == ("ordinal", scale, 0)


@pytest.mark.parametrize(
    "values", ["1. Never married|2. Married|3. Widowed", "Ford|2|3|4|Fiat", "Democrat|Republican", "Sí|No"]
)
def test_what_is_no_scale_stays_nominal(values):
    assert column(values.split("|")).kind == "nominal"


@pytest.mark.parametrize(
    ("steps", "others"),
    [
        (["Never", "Sometimes", "Always"], ["Don't know", "Refused"]),
        (["Nunca", "A veces", "Siempre"], ["NS/NC"]),
        (["Nie", "Manchmal", "Immer"], ["Weiß nicht"]),
        (["1. Poor", "2. Fair", "3. Good"], ["-9. Refused"]),
        (["1", "2", "3", "4", "5"], ["-99", "Prefer not to say"]),
        (["Never", "Sometimes", "Always"], ["-99", "NA"]),
        (["Never", "Sometimes", "Always"], ["-1", "999"]),
        (["Never", "Sometimes", "Always"], ["Not sure/Don't know", "(VOL) Refused", "N/A - no car"]),
        ([0, 1, 2, 3, 4], [-9, -1]),
        ([1, 2, 3, 4], [-1]),
        ([1, 2], [-9, -8]),
        ([1, 2, 3, 4, 5], [8, 9]),
        ([0, 1, 2, 3], [99]),
        ([1, 2, 3], [-100, -98, -70]),
        ([1, 2, 3, 4], [6, 7, 8, 9]),
        (["Oppose", "Favor"], [".i:  Inapplicable", ".d:  Do not Know/Cannot Choose"]),
    ],
)
def test_non_answers_stand_beside_their_scale(steps, others):
    dataset = read(steps + others)
    found = dataset.coded("x").column
    assert found.values[: found.scale_size] == tuple(steps)
    assert {found.values[code] for code in found.non_answer_codes} == set(others)
    assert np.isnan(found.positions).tolist() == [False] * len(steps) + [True] * len(others)
    (notice,) = guess_notices(dataset.guesses("x"))
    assert all(str(other) in notice for other in others) and "na_values=" in notice


@pytest.mark.parametrize(
    "values",
    [
        [-1, 0, 1],
        [-2, -1, 1, 2],
        [-1, 1],
        [-1, 0, 1, 2],
        range(-2, 9),
        [0, 1, 8],
        [1, 2, 3, 6],
        [4, 6, 8],
        range(101),
        range(-9, 30),
        [25, 50, 75, 99],
    ],
)
def test_numbers_that_belong_are_no_codes(values):
    assert not read(values).guesses("x")


@pytest.mark.parametrize("codes", [[-99], [999], [-1], [998, 999], [-9, 9999]])
@pytest.mark.parametrize("as_type", [int, str])
def test_a_code_is_in_no_bin(codes, as_type):
    dataset = read(map(as_type, [*range(18, 80), *codes]))
    found = dataset.coded("x").column
    assert (found.bins.lows[0], found.bins.highs[-1]) == (18, 79)
    assert dataset.frequencies("x")[found.missing_code] == 20 * len(codes)
    assert (np.nanmin(dataset.numbers("x")), np.nanmax(dataset.numbers("x"))) == (18, 79)


def test_a_code_is_found_among_very_many_numbers():
    incomes = np.append(np.random.default_rng(0).lognormal(10, 0.5, 5000), [-99] * 50)
    coded = Dataset({"x": incomes}).coded("x")
    assert (np.isnan(coded.numbers) == (incomes == -99)).all()


def test_dont_know_is_an_answer_where_there_is_no_scale():
    found = column(["Yes", "No", "Don't know", "Refused"])
    assert [found.labels[code] for code in found.non_answer_codes] == ["Refused"]


def test_na_and_codes_among_words_are_no_answers():
    found = column(["Dog", "Cat", "NA", "-99"])
    assert {found.labels[code] for code in found.non_answer_codes} == {"NA", "-99"}
    assert not column(["EU", "AS", "NA", "Other"]).non_answers
    dataset = read(["a", "b", "c", "a;b", "b;c", "a;c", "a;b;c", *["NA"] * 9])
    assert [option.text for option in dataset.options_of("x")] == ["a", "b", "c"]
    assert dataset.frequencies("x: a").tolist() == [80, 60, 180]


def test_a_declared_order_keeps_its_middle_and_loses_its_refusals():
    order = ["Refused", "Oppose", "Not sure", "Support", "Don't know"]
    found = Dataset({"x": pd.Categorical(order, order, ordered=True)}).coded("x").column
    assert found.labels == ("Oppose", "Not sure", "Support", "Refused", "Don't know")
    assert found.scale_size == 3


def test_na_values_decides():
    ages = [*range(18, 80), -99]
    assert column(ages, na_values=[]).bins.lows[0] == -99
    assert column(ages, na_values={"x": [18]}).bins.lows[0] == -99
    assert column(ages, na_values=[18, "-99"]).bins.lows[0] == 19
    assert column(["a", "b", "Skip ", "skip"], na_values=["skip"]).labels == ("a", "b", "(missing)")
    assert column(["1", "2", "3", "x"], na_values=["x"]).kind == "ordinal"
    with pytest.raises(ValueError, match="na_values: Unknown column 'y'"):
        column(ages, na_values={"y": [1]})


def test_open_ends_stay_among_their_numbers():
    dataset = read([*map(str, range(1, 51)), "Less than 1 year", "More than 50 years"])
    found, texts = dataset.coded("x").column, dataset.series("x")
    assert (found.kind, found.has_missing) == ("numeric", False)
    assert found.labels[0].startswith("<1 to ") and found.labels[-1].endswith(" to >50")
    assert dataset.numbers("x")[texts == "Less than 1 year"].max() < 1
    assert column([*map(str, range(18, 90)), "90+"]).labels[-1].endswith(" to 90+")


@pytest.mark.parametrize("tick", ["Milk", "Y", 1, True])
@pytest.mark.parametrize("blank", [None, ""])
def test_a_blank_tick_box_is_not_ticked(tick, blank):
    found = column([tick, blank])
    assert (found.labels, found.has_missing) == ((str(tick), "not ticked"), False)
    assert found.encode(pd.Series([None, tick, ""], dtype=object)).codes.tolist() == [1, 0, 1]


def test_a_kind_turns_a_tick_box_off():
    assert column(["Milk", None], kinds={"x": "nominal"}).labels == ("Milk", "(missing)")


@pytest.mark.parametrize(
    ("separator", "options"),
    [
        (";", ["C", "C#", "C++", "Java", "JavaScript"]),
        ("|", ["bus", "car", "on foot", "train"]),
        (", ", ["Books", "Friends, family or colleagues", "Social media (e.g. X, TikTok)", "TV"]),
        (", ", ["Bus", "Portland, OR", "Taxi", "Train"]),
        (",", ["Phone", "Yes", "Yes, at home", "Yes, at work"]),
        (",", ["1", "2", "3", "4", "11"]),
        (", ", ["Portland, OR", "Salem, OR", "Boston, MA", "Austin, TX"]),
        (", ", ["Developer, back-end", "Developer, QA", "Designer", "Student"]),
        (", ", ["Under $1,000", "$1,000 or more", "Gift", "Loan"]),
        (";", ["a) Cost", "b) Time", "c) Staff", "d) Other (say; which)"]),
    ],
)
@pytest.mark.parametrize("dtype", [object, "category"])
def test_several_choices_become_a_tick_box_each(separator, options, dtype):
    ticked = np.random.default_rng(0).random((300, len(options))) < 0.4
    cells = [separator.join(np.array(options)[row]) or None for row in ticked]
    dataset = Dataset(pd.DataFrame({"q": pd.Series(cells, dtype=dtype)}))
    assert {option.text for option in dataset.options_of("q")} == set(options)
    for option, own in zip(options, ticked.T, strict=True):
        expected = np.where(ticked.any(axis=1), np.where(own, 0, 1), 2)
        assert dataset.coded(f"q: {option}").codes.tolist() == expected.tolist()
    assert not dataset.is_identifier("q")


@pytest.mark.parametrize(
    "cells",
    [
        ["Portland, OR", "Salem, OR", "Portland, ME", "Salem, MA", "Austin, TX", "Boston, MA", "Dallas, TX"],
        ["London, UK", "Leeds, UK", "UK", "Paris, France", "Lyon, France", "France", "London"],
        ["No, not at all", "Yes, a little", "Yes, very", "No, hardly", "Yes, always", "No, never"],
        ["$0 - $24,999", "$25,000 - $49,999", "$50,000 - $99,999", "$100,000 - $149,999", "$150,000+"],
        [f"{a},{b}" for a in range(5) for b in range(10)] + ["1", "2"],
        [f"{a}|{b}" for a in ("JFK", "LAX", "ORD", "SEA") for b in ("JFK", "LAX", "ORD", "SEA") if a != b],
        [f"{a}, {b}" for a in ("Smith", "Jones", "Lee") for b in ("Ann", "Bob", "Cy")],
    ],
)
def test_a_separator_within_one_answer_splits_nothing(cells):
    assert not read(cells).options


def test_kinds_decides_what_is_split():
    assert [one.text for one in read(["a;b", "a"], kinds={"x": "multiple"}).options_of("x")] == ["a", "b"]
    cells = ["a", "b", "c", "a;b", "b;c", "a;c", "a;b;c"]
    assert len(read(cells).options_of("x")) == 3
    assert not read(cells, kinds={"x": "nominal"}).options_of("x")


@pytest.mark.parametrize("name", ["YearsCode", "lines_of_code", "kcode"])
def test_amounts_are_measurements_whatever_their_name(name):
    dataset = Dataset({name: np.random.default_rng(0).geometric(0.08, 600)})
    assert (dataset.is_identifier(name), dataset.coded(name).column.kind) == (False, "numeric")


def test_codes_are_still_labels():
    random = np.random.default_rng(0)
    dataset = Dataset(
        {"zipcode": random.integers(10_000, 99_999, 600), "ShopCode": random.integers(1, 25, 600)}
    )
    assert dataset.is_identifier("zipcode") and dataset.coded("ShopCode").column.kind == "nominal"


def test_forty_columns_get_one_notice_for_each_kind_of_guess():
    frame = pd.DataFrame({f"q{j}": ["Often", "often", "Never", "Rarely", "Refused"] * 4 for j in range(40)})
    dataset = Dataset(frame)
    notices = guess_notices(guess for name in frame for guess in dataset.guesses(name))
    assert len(notices) == 2 and all("40 columns" in notice for notice in notices)
