"""One view of a widget on a page, handled as a user would."""

import re

from playwright.sync_api import expect

expect.set_options(timeout=20_000)


def center(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Widget:
    def __init__(self, root):
        self.root, self.page = root, root.page
        self.picture = root.locator(".psc-picture")
        self.view = root.locator(".psc-view")
        self.readout = root.locator(".psc-readout")
        self.tooltip = root.locator(".psc-tooltip")
        self.menu = root.locator(".psc-menu")
        self.error = root.locator(".psc-error")

    def settled(self):
        expect(self.picture.locator(".psc-category").first).to_be_visible()
        expect(self.root.locator(".psc-working")).to_have_attribute("hidden", "")
        # One frame for a resize to be noticed, and one for it to be drawn.
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        expect(self.picture).not_to_have_attribute("data-moving", "")
        return self

    def axis(self, key):
        return self.picture.locator(".psc-axis").nth(self.axes().index(key))

    def axes(self):
        return self.picture.locator(".psc-axis").evaluate_all("nodes => nodes.map(node => node.dataset.key)")

    def labels(self, key):
        return (
            self.axis(key).locator(".psc-category").evaluate_all("all => all.map(one => one.dataset.label)")
        )

    def category(self, key, label):
        return self.axis(key).locator(".psc-category").nth(self.labels(key).index(label))

    def bar(self, key, label):
        return self.category(key, label).locator(".psc-hit")

    def label(self, key, label):
        return self.category(key, label).locator(".psc-pill")

    def title(self, key):
        return self.axis(key).locator(".psc-title")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def control(self, name):
        return self.root.get_by_label(name, exact=True)

    def mark(self, pattern):
        return self.view.get_by_label(re.compile(pattern)).first

    def open(self, tab):
        self.root.get_by_role("tab", name=tab).click()
        expect(self.view.locator("> *")).to_be_visible()
        return self.settled()

    def click(self, locator, shift=False):
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*center(locator))
        if shift:
            self.page.keyboard.up("Shift")

    def drag(self, *points, release=True):
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(*point, steps=6)
        if release:
            self.page.mouse.up()

    def point_on(self, element):
        """A point at which this element, and nothing over it, is under the pointer."""
        return element.evaluate(
            """element => {
                const box = element.getBoundingClientRect();
                for (let x = box.right - 14; x > box.left; x -= 4)
                    for (let y = Math.ceil(box.top); y < box.bottom; y += 1)
                        if ([0, 1].every(dy => element.getRootNode().elementFromPoint(x, y + dy) === element))
                            return [x, y + 0.5];
            }"""
        )

    def screenshot(self, path):
        self.settled().root.screenshot(path=path)
