"""`locostd explain`."""

from locostd.standard.codes import codes
from tests.command import command


def test_every_code_is_listed_and_explained():
    listing = command("explain").out.split()
    for name, code in codes().items():
        result = command("explain", name)
        assert (name in listing, result.status) == (True, 0)
        for text in (code.title, code.meaning, *code.causes, code.judged):
            assert " ".join(text.split()) in result.text


def test_a_code_that_can_be_mended_shows_its_command():
    assert (
        "\n    locostd fix PATH -o OUT --apply sign-flipped"
        in command("explain", "SIGN_FLIPPED").out
    )
    assert "\n    locostd fix PATH -o OUT\n" in command("explain", "rows-shuffled").out
    assert "locostd fix" not in command("explain", "cycle-misaligned").out


def test_a_typo_gets_the_nearest_code():
    result = command("explain", "angle-in-degres")
    assert (result.status, "Did you mean angle-in-degrees?" in result.err) == (2, True)
