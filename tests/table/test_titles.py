import re

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from parsets_cluster.table._dataset import Dataset
from parsets_cluster.table.titles import short_answers, short_titles, titles_of

QUESTION = "How satisfied were you with each part of your last visit?"
ITEMS = ["Parking", "The food - hot and cold", "Wi-Fi"]


def shorts(names, **options):
    return [title.short for title in short_titles(names, **options).values()]


@pytest.mark.parametrize(
    "form",
    [
        "{question} - {item}",
        "{question} - Selected Choice - {item}",
        "{question}: {item}",
        "{question} [{item}]",
        "G1Q2[SQ00{number}]. {question} [{item}]",
        "Q5_{number} {question} - {item}",
        "[{item}] {question}",
        "{question} (choice={item})",
        "{question}/{item}",
        "{question}.{item}",
        "{item}:{question}",
    ],
)
def test_a_grid_shows_its_items_and_shares_its_question(form):
    names = [form.format(question=QUESTION, item=item, number=i) for i, item in enumerate(ITEMS)]
    titles = short_titles(["Age", *names])
    assert [titles[name] for name in names] == [(i, QUESTION, n) for i, n in zip(ITEMS, names, strict=True)]
    assert titles["Age"] == ("Age", "", "Age")


def test_questions_that_open_alike_show_the_rest():
    topics = ["parking", "public transport", "street lighting"]
    titles = short_titles([f"How satisfied are you with your town's {topic}?" for topic in topics])
    assert [title.short for title in titles.values()] == topics
    assert {title.opening for title in titles.values()} == {"How satisfied are you with your town's…"}


def test_short_names_stay_as_they_are():
    names = ["likes: apple", "likes: pear", "Do you ever gamble?", "a  b", 7, QUESTION]
    assert shorts(names)[:-1] == list(map(str, names[:-1]))


def test_two_grids_with_the_same_items_say_which_they_are():
    grids = ["How important is each of these to you?", "How satisfied are you with each of these?"]
    found = shorts([f"{grid} [{item}]" for grid in grids for item in ("Price", "Speed")])
    assert found == ["important: Price", "important: Speed", "satisfied: Price", "satisfied: Speed"]


def test_a_long_question_is_cut_between_words_and_keeps_its_point():
    question = "<b>Read this first.</b><br>Have you ever taken a night train to another country on your own?"
    (short,) = shorts([question])
    assert "night train" in short
    assert len(short) <= 40
    assert set(re.findall(r"\w+", short)) <= set(re.findall(r"\w+", question))


def test_the_one_word_that_differs_is_kept():
    form = "People who {} live in large northern cities should pay higher council taxes than country people"
    assert ["not" in short.split() for short in shorts([form.format("do"), form.format("do not")])] == [0, 1]


def test_alike_questions_show_their_difference_despite_a_slip_in_one():
    form = "{} to ask someone to switch seats with you in order to be closer to {}?"
    friends, family = shorts([form.format("Is it rude", "friends"), form.format("Is itrude", "family")])
    assert ("friends" in friends, "family" in family) == (True, True)


def test_an_opening_is_shared_despite_its_spaces_its_case_and_an_aside():
    found = short_titles(
        [
            "How safe is itto cycle to the station after dark in winter?",
            "In general, how safe is it to walk home from the town centre?",
            "How Safe Is It To park a car in the street overnight?",
            "If you have children, how safe is it to let them play outside?",
        ]
    )
    *shared, conditional = found.values()
    assert {title.opening.casefold() for title in shared} == {"how safe is it to…"}
    assert [title.short.split()[1] for title in shared] == ["cycle", "walk", "park"]
    assert not conditional.opening


def test_variable_labels_are_titles_and_the_user_overrides_them():
    frame = pd.DataFrame({"v1": [1], "v2": [1], "v3": [1], "v4": [1]})
    frame.attrs["titles"] = {"v1": "Trust", "v2": "Trust", "v3": "Age", "v4": None}
    found = titles_of(Dataset(frame), {"v3": "Years"})
    assert [title.short for title in found.values()] == ["Trust (v1)", "Trust (v2)", "Years", "v4"]


def test_long_answers_keep_their_first_word_and_what_differs():
    form = "Yes, I would recommend this service to my {} without any hesitation at all"
    found = short_answers((form.format("friends"), form.format("family"), "No"))
    assert [short.split()[0].strip(",…") for short in found] == ["Yes", "Yes", "No"]
    assert "friends" in found[0]
    assert "family" in found[1]


PIECES = st.sampled_from(
    [
        *[
            "how",
            "satisfied",
            "are",
            "you",
            "not",
            "-",
            ":",
            "?",
            "[",
            "]",
            "<br>",
            "満足",
            "extraordinarily",
            "Q1.",
            "…",
        ],
        " ",
        "",
    ]
)
TEXTS = st.lists(PIECES, max_size=25).map(" ".join)


@given(TEXTS, st.lists(TEXTS, unique=True, max_size=6))
def test_no_two_read_the_same(opening, endings):
    texts = tuple(opening + ending for ending in endings)
    assert len(set(shorts(texts))) == len(set(short_answers(texts))) == len(texts)
