"""A sample caller in the window."""


def test_a_sample_is_offered_back_only_once_it_has_been_changed(open_window):
    window, news = open_window(), []
    window.importing.done.connect(news.append)
    window.importing.open_sample("offer")
    window.autosave.save()
    assert news == ["Opened a sample caller"]
    assert not window.autosave.path.exists()
    window.holding.start_another()
    assert window.holding.waiting == []

    window.importing.open_sample("offer")
    window.call.set(("customer", "name"), "Sample Neighbor")
    window.autosave.save()
    assert window.autosave.path.exists()
    window.holding.start_another()
    assert len(window.holding.waiting) == 1
