from tests.compatibility.surface import present, promised


def test_nothing_that_was_released_has_gone():
    assert sorted(promised() - present()) == []


def test_nothing_became_public_by_accident():
    new = sorted(present() - promised())
    assert new == [], "If these are to work for good, run: python -m tests.compatibility.surface"
