"""Frames and answers in JupyterLab, beside the frame of a page on which nothing happens."""

import statistics
import tempfile
from pathlib import Path

import numpy as np

from benchmarks._harness import print_table, real_table
from benchmarks.profiles import wide_table
from parsets_cluster.scenes.views import VIEWS
from tests.browser.hosts import chromium
from tests.browser.lab import open_notebook
from tests.browser.widget import center

# One event a frame. The work is from the event to the end of that frame's layout and painting.
FRAMES = """async ([type, points, press]) => {
    const send = (type, [clientX, clientY], target = document.elementFromPoint(clientX, clientY)) =>
        target.dispatchEvent(new MouseEvent(type, { bubbles: true, clientX, clientY, view: window }));
    if (press) send("mousedown", points[0]);
    const [work, starts] = [[], []];
    for (const point of points) {
        await new Promise(requestAnimationFrame);
        starts.push(performance.now());
        if (type) send(type, point);
        await new Promise((done) => Object.assign(new MessageChannel(), { go() {
            this.port1.onmessage = done;
            this.port2.postMessage(0);
        } }).go());
        work.push(performance.now() - starts.at(-1));
    }
    if (press) send("mouseup", points.at(-1));
    return [work, (starts.at(-1) - starts[0]) / (starts.length - 1)];
}"""
# From a click to the painted frame after the watched element has changed.
ANSWER = """async ([bar, watched]) => {
    const deeply = { subtree: true, childList: true };
    const changed = new Promise((done) => new MutationObserver(done).observe(watched, deeply));
    const start = performance.now();
    bar.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    await changed;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""
# From a click on a tab to the painted frame that has its view.
OPENING = """async ([tab, root]) => {
    const start = performance.now();
    tab.click();
    while (root.querySelectorAll(".psc-view *").length < 100) await new Promise(requestAnimationFrame);
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def frames(lab, name, event, points, press=False):
    work, interval = lab.page.evaluate(FRAMES, [event, np.array(points).tolist(), press])
    return [name, float(np.median(work)), float(np.percentile(work, 95)), float(interval)]


def answer(w, watched):
    bars = w.picture.locator(".psc-axis").last.locator(".psc-category")
    times = [
        w.settled().page.evaluate(ANSWER, [bars.nth(i % 2).element_handle(), watched.element_handle()])
        for i in range(9)
    ]
    return float(statistics.median(times))


def opening(w):
    tab = w.settled().root.get_by_role("tab", name="Profiles").element_handle()
    return float(w.page.evaluate(OPENING, [tab, w.root.element_handle()]))


def main():
    real_table("mushroom")
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        open_notebook(browser, Path(folder)) as lab,
    ):
        w = lab.show("ParSetsCluster(real_table('mushroom'))")
        bars = [center(bar) for bar in w.picture.locator(".psc-category .psc-hit").all()]
        first, last = center(w.title(w.axes()[1])), center(w.title(w.axes()[-1]))
        rows = [
            frames(lab, "Nothing", None, bars),
            frames(lab, "Hover, mushroom", "pointermove", bars * 2),
            frames(lab, "Brush, mushroom", "click", bars * 2),
        ]
        lab.page.keyboard.press("Escape")
        rows.append(
            frames(lab, "Drag an axis, mushroom", "mousemove", np.linspace(first, last, 120), press=True)
        )

        w = lab.show(
            "ParSetsCluster(real_table('dry_bean'), truth='class', method='hierarchical', n_clusters=7)"
        )
        lab.run("w.keep(sweep=True)")
        answers = []
        for name in VIEWS:
            lab.run(f"w.view = {name!r}")
            answers.append([f"dry_bean, {name}", answer(w.settled(), w.view)])
        w.open("Projection")
        canvas, angles = w.view.locator("canvas"), np.linspace(0, 6, 120)
        circle = np.array(center(canvas)) + 120 * np.column_stack([np.cos(angles), np.sin(angles)])
        rows.append(frames(lab, "Lasso, dry_bean", "mousemove", circle, press=True))
        w.settled().control("Scatter z").select_option(index=3)
        w.control("A drag").wait_for()
        rows.append(frames(lab, "Turn in 3D, dry_bean", "mousemove", circle, press=True))

        wide_table().to_pickle(Path(folder) / "wide.pickle")
        openings = [opening(lab.show("ParSetsCluster(pd.read_pickle('wide.pickle'))")) for _ in range(3)]

        w = lab.show("ParSetsCluster(datasets.planted(1_000_000).drop(columns='planted'), primary='q1')")
        answers.append(["1,000,000 rows, parallel sets", answer(w, w.readout)])
    print_table(["Each frame", "Work, median ms", "Work, 95th percentile", "Frame to frame, ms"], rows)
    print_table(["From a brush to its picture", "ms"], answers)
    print_table(["Opening Profiles", "ms"], [["100 columns by 10,000 rows", statistics.median(openings)]])


if __name__ == "__main__":
    main()
