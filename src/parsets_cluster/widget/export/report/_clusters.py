"""The table of the clusters, and a section on each."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....analysis._findings import Finding, findings_of, mean_texts
from ....analysis.rules import clause_words
from ....explore._describe import readable_titles
from ....explore._exploration import Exploration
from ....queries._counts import Codes
from ....utilities._arrays import Floats
from ....utilities._messages import counted, number_text, percent
from ._html import Html, joined, row, swatch, table, tag
from ._privacy import LEAST_SAFE, Headcount, is_small

_MOST_FINDINGS, _MOST_APART = 8, 4
#: Hennig's grades for the mean Jaccard coefficient.
_GRADES = ((0.85, "highly stable"), (0.75, "stable"), (0.6, "doubtful"), (0.0, "not to be trusted"))
SMALL_MARK = "†"


def stability_text(value: float) -> str:
    if np.isnan(value):
        return "not measured"
    return f"{value:.2f}, {next(word for least, word in _GRADES if round(value, 2) >= least)}"


def stability_summary(stability: Floats) -> str:
    """A sentence on how many of the clusters come back in other samples; empty if that was not measured."""
    stable, count = int(np.sum(np.round(stability, 2) >= _GRADES[1][0])), len(stability)
    if np.isnan(stability).all():
        return ""
    if stable == count:
        return "Each is stable: it is found again when the rows are resampled."
    which = f"{stable} of the {count} {'is' if stable == 1 else 'are'}" if stable else "none is"
    others = "they" if not stable else "the other" if count - stable == 1 else "the others"
    return (
        f"When the rows are resampled, {which} found again reliably, so {others} could come out differently."
    )


@dataclass(frozen=True, eq=False)
class ClusterSections:
    state: Exploration
    #: By place; NaN where it could not be measured.
    stability: Floats
    #: The findings written so far that rest on a small count.
    marked: list[Finding] = field(default_factory=list)

    @cached_property
    def headcounts(self) -> Floats:
        """The rows in each cluster, after those that are unassigned."""
        result = self.state.clusters.result
        return Headcount(self.state.dataset).of(result.sizes, self._groups)

    def overview(self) -> Html:
        result, total = self.state.clusters.result, self.state.dataset.total
        has_stability = not np.isnan(self.stability).all()

        def line(name: str, label: str, size: float, stability: str) -> Html:
            figures = [number_text(size) if size < 100 else f"{size:,.0f}", percent(size / total), stability]
            return row([label, name], figures[: 2 + has_stability])

        rows = [
            line(
                tag("a", self._name(place), href=f"#cluster-{result.cluster_ids[place]}"),
                str(result.cluster_ids[place]),
                result.sizes[place + 1],
                stability_text(self.stability[place]),
            )
            for place in range(result.n_clusters)
        ]
        if result.sizes[0]:
            rows.append(
                line(f"In no cluster ({result.explanation.unassigned_name.lower()})", "", result.sizes[0], "")
            )
        return table(
            ["Cluster", "Name", "Rows", "Share", "Stability"][: 4 + has_stability], rows, 2, "overview"
        )

    def sections(self) -> Iterator[Html]:
        result = self.state.clusters.result
        findings = findings_of(result.explanation.contrasts, self._titles)
        for place in range(result.n_clusters):
            label, size = result.cluster_ids[place], result.sizes[place + 1]
            facts = [("Size", f"{counted(size, 'row')}, {percent(size / result.sizes.sum())} of all rows")]
            is_tiny = bool(is_small(self.headcounts[place + 1]))
            if not is_tiny:
                facts.append(("Rule", self._rule(place)))
            if not np.isnan(self.stability[place]):
                facts.append(("Stability", stability_text(self.stability[place])))
            withheld = (
                f"With fewer than {LEAST_SAFE} rows, its profile could identify someone, and is withheld."
            )
            yield tag(
                "section",
                tag("h3", self._name(place), " ", tag("small", f"Cluster {label}")),
                tag("dl", (joined(tag("dt", term), tag("dd", text)) for term, text in facts)),
                tag("p", withheld) if is_tiny else self._profile(place, findings[place]),
                id=f"cluster-{label}",
                class_="cluster",
            )

    @cached_property
    def _titles(self) -> dict[Hashable, str]:
        return readable_titles(self.state.dataset, self.state.clusters.result)

    @cached_property
    def _groups(self) -> Codes:
        result = self.state.clusters.result
        groups = result.labels.groups(result.n_clusters)
        return Codes(groups.codes, groups.size)

    def _color(self, place: int) -> str:
        return self.state.clusters.result_styles[place].shown_color

    def _name(self, place: int) -> Html:
        return joined(swatch(self._color(place)), self.state.clusters.result.shown_names[place])

    def _rule(self, place: int) -> str:
        result = self.state.clusters.result
        explanation = result.explanation
        rule = [(clause, result.table.columns[clause.position]) for clause in explanation.rules[place]]
        if not rule:
            return "No short rule sets this cluster apart."
        recall, precision = percent(explanation.recall[place]), percent(explanation.precision[place])
        truth = (
            f"It fits {recall} of the cluster (recall), and {precision} of the rows that it fits are in the "
            "cluster (precision)."
        )
        words = (
            clause_words(clause, column, self._titles[column.name], in_full=True) for clause, column in rule
        )
        lines = (tag("div", tag("i", "and ") if at else None, text) for at, text in enumerate(words))
        return joined(lines, tag("div", truth, class_="muted"))

    def _profile(self, place: int, findings: Sequence[Finding]) -> Html:
        contrasts = self.state.clusters.result.explanation.contrasts
        headcount = Headcount(self.state.dataset)
        rows = []
        for is_clustered, most in ((True, _MOST_FINDINGS), (False, _MOST_APART)):
            own = [
                one
                for one in findings
                if contrasts[one.place].source.is_clustered == is_clustered
                and not is_small(one.total * headcount.scale)
            ]
            if own and not is_clustered:
                rows.append(
                    tag("tr", tag("th", "Not used to find the clusters", colspan=4, scope="rowgroup"))
                )
            rows += [self._finding(place, one, headcount) for one in own[:most]]
        if not rows:
            return tag("p", "It shows no clear difference from the other rows.")
        return table(["What sets it apart", "Shares", "Cluster", "Overall"], rows, 2, "profile")

    def _finding(self, place: int, finding: Finding, headcount: Headcount) -> Html:
        result = self.state.clusters.result
        contrast = result.explanation.contrasts[finding.place]
        column = contrast.source.column
        share, overall = finding.count / result.sizes[place + 1], finding.total / contrast.totals.sum()
        categories = Codes(self.state.dataset.coded(column.name).codes, column.size)
        rows = headcount.of(contrast.source.counts, self._groups, categories)[place + 1]
        having = rows[list(finding.codes)].sum()
        if is_marked := bool(is_small(having) or is_small(rows.sum() - having)):
            self.marked.append(finding)
        means = mean_texts(contrast, place + 1, result.explanation.compared)
        words = joined(
            tag("span", "▲" if finding.test_value > 0 else "▼", class_="direction"),
            finding.words,
            means and tag("span", f" (mean {means[0]}, overall {means[1]})", class_="muted"),
        )
        bars = joined(
            tag("div", class_="own", style=f"width: {share:.1%}; background: {self._color(place)}"),
            tag("div", class_="overall", style=f"width: {overall:.1%}"),
        )
        mark = tag("sup", SMALL_MARK) if is_marked else None
        return row([words, bars], [joined(mark, tag("b", percent(share))), percent(overall)])
