import numpy as np
import pytest

from parsets_cluster.table._dataset import Dataset


def labels(values, bins):
    return "|".join(Dataset({"x": values}, bins={"x": bins}).coded("x").column.labels)


@pytest.mark.parametrize(
    ("values", "bins", "expected"),
    [
        ([12_285, 106_648, 106_670, 158_662, 259_880, 1_484_705], 3, "12.3k–107k|107k–159k|260k–1.48M"),
        ([0, 8, 182, 999_999], 2, "0–8|182–1M"),
        ([1956, 1994, 1995, 2013], 2, "1956–1994|1995–2013"),
        ([39, 1018, 1256, 10_749], 2, "39–1,018|1,256–10,749"),
        ([5_000_001, 5_000_002, 5_000_003, 5_000_004], 2, "5,000,001–5,000,002|5,000,003–5,000,004"),
        ([-3.5, -1, 0.25, 10.75], 2, "-3.5 to -1|0.25 to 10.75"),
        ([1 / 3, 2 / 3, 4 / 3, 5 / 3], 2, "0.333–0.667|1.33–1.67"),
        ([1, 11.99999, 12, 12], 2, "1–11.99999|12"),
        ([0.3, 0.1 + 0.2, 0.5, 0.6], 2, "0.3|0.5–0.6"),
        ([1, 2, 20_000], [0, 12_345.5, 250_000], "0–12,345.5|12,345.5–250,000"),
    ],
)
def test_labels_are_short_and_in_one_style(values, bins, expected):
    assert labels(values, bins) == expected


def ends(label):
    """Each end of a label, and half a unit of its last digit."""
    for text in np.take(label.replace(",", "").replace(" to ", "–").split("–"), [0, -1]):
        scale = {"k": 1e3, "M": 1e6, "B": 1e9}.get(text[-1], 1)
        digits = text.rstrip("kMB")
        yield float(digits) * scale, 0.5 * scale * 10.0 ** -len(digits.partition(".")[2])


@pytest.mark.parametrize("seed", range(30))
def test_a_label_gives_the_ends_of_its_bin(seed):
    random = np.random.default_rng(seed)
    values = (random.lognormal(size=300) + random.choice([0, -2, 1000])) * 10.0 ** random.integers(7)
    values = values.round(random.integers(4))
    coded = Dataset({"x": values}).coded("x")
    for code, label in enumerate(coded.column.labels):
        inside = values[coded.codes == code]
        for true, (shown, slack) in zip((inside.min(), inside.max()), ends(label), strict=True):
            assert abs(true - shown) <= min(slack, 0.005 * abs(true)) * (1 + 1e-9)
