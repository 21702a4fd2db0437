from playwright.sync_api import expect


def test_the_picture_follows_the_slider_while_it_is_held(lab):
    w = lab.show("titanic()")
    w.button("Settings").click()
    reading, box = w.root.locator(".psc-reading"), w.control("Threshold").bounding_box()
    expect(reading).to_have_text("0.20: 345 rows unassigned (15.7%)")

    def at(value):
        return box["x"] + 8 + value * (box["width"] - 16), box["y"] + box["height"] / 2

    w.drag(at(0.2), at(0.3), release=False)
    expect(w.picture.get_by_label("Cluster: Unassigned, 27 rows, 1.2%")).to_be_visible()
    lab.page.mouse.move(*at(0), steps=10)
    expect(w.picture.get_by_label("Cluster: Unassigned, 850 rows, 38.6%")).to_be_visible()
    lab.page.mouse.up()
    lab.expect_value("w.threshold", 0)
    lab.run("w.threshold = 0.4")
    expect(w.control("Threshold")).to_have_value("0.4")


def test_each_method_shows_only_its_own_controls(lab):
    w = lab.show("ParSetsCluster(datasets.titanic())")
    w.button("Settings").click()
    expect(w.control("Threshold")).to_be_hidden()
    w.control("Method").select_option("Parallelogram")
    expect(w.control("Primary column")).to_have_value(
        f"auto ({lab.value('cluster(w.data, method=w.method).params')['primary']})"
    )
    w.control("Primary column").select_option("Sex")
    w.settled().control("Second primary column").select_option("Survived")
    w.settled().control("Priority of Age").fill("2.5")
    w.control("Priority of Age").press("Enter")
    lab.expect_value("[w.primary, w.priorities, w.result.n_clusters]", [["Sex", "Survived"], {"Age": 2.5}, 4])
    lab.run("w.method = 'hierarchical'")
    expect(w.control("Linkage")).to_be_visible()
    expect(w.control("Primary column")).to_have_count(0)
    w.control("Linkage").select_option("complete")
    lab.expect_value("w.result.params['linkage']", "complete")
    w.settled().root.locator(".psc-columns").get_by_label("Age", exact=True).uncheck()
    lab.expect_value("w.result.params['columns']", ["Class", "Sex", "Survived"])


def test_a_bad_setting_shows_its_error_over_the_last_good_picture(lab):
    w = lab.show("titanic()")
    before = w.labels("cluster")
    w.button("Settings").click()
    w.control("Priority of Class").fill("-1")
    w.control("Priority of Class").press("Enter")
    expect(w.error).to_contain_text("priorities['Class'] must be a positive number")
    expect(w.control("Priority of Class")).to_have_value("3")
    assert w.labels("cluster") == before
    w.control("Threshold").press("ArrowRight")
    expect(w.error).to_be_empty()


def test_slow_work_shows_progress_and_an_interrupt_keeps_the_last_result(lab):
    w = lab.show(
        "ParSetsCluster(datasets.planted(3000, 30, noise=0.9), primary='q1', n_init=1000, n_clusters=40)"
    )
    before = w.labels("cluster")
    w.button("Settings").click()
    w.control("Method").select_option("Mixture")
    expect(w.root.locator(".psc-reported progress")).to_be_visible()
    lab.interrupt()
    expect(w.error).to_contain_text("Interrupted")
    expect(w.control("Method")).to_have_value("Parallelogram")
    assert (w.labels("cluster"), lab.value("w.result.method")) == (before, "parallelogram")


def test_the_arrows_step_from_the_chosen_number_of_clusters(lab):
    w = lab.show("ParSetsCluster(datasets.planted(600, n_clusters=4))")
    w.button("Settings").click()
    w.control("Clusters").press("ArrowUp")
    lab.expect_value("w.n_clusters", 5)


def test_the_tour_points_at_each_part(lab):
    w = lab.show("titanic()")
    w.button("Help").click()
    for step in range(1, 8):
        expect(w.menu).to_contain_text(f"{step} of 7")
        expect(w.root.locator(".psc-toured")).to_have_count(1)
        lab.page.keyboard.press("Enter")
    expect(w.menu).to_be_hidden()
