import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from locostd.cycles import find_contacts, unloaded_level_n
from tests.cycles.walks import DURATION_S, GAIT, STRIKES_S, WEIGHT_N

TIME_S = np.arange(0, DURATION_S, 0.001)
FORCE_N = GAIT.values(TIME_S)["grf_vertical", "right"] * WEIGHT_N


@given(offset_n=st.floats(-80, 80), noise_n=st.floats(0, 12), mass_known=st.booleans())
def test_offset_and_noise_move_no_onset_far(offset_n, noise_n, mass_known):
    force_n = FORCE_N + np.random.default_rng(0).normal(offset_n, noise_n, TIME_S.size)
    contacts = find_contacts(TIME_S, force_n, GAIT.mass_kg if mass_known else None)
    onsets_s = [contact.start_s for contact in contacts if contact.has_onset]
    np.testing.assert_allclose(onsets_s, STRIKES_S["right"], atol=0.015)
    assert unloaded_level_n(force_n) == pytest.approx(offset_n, abs=2)


@pytest.mark.parametrize("level_n", [0.0, 30.0, np.nan])
def test_an_empty_plate_has_no_contact(level_n):
    assert find_contacts(TIME_S, np.full(TIME_S.size, level_n)) == []


def test_standing_is_one_contact_without_ends_or_offset():
    force_n = 350 + 20 * np.sin(TIME_S)
    (contact,) = find_contacts(TIME_S, force_n, 70)
    assert not contact.has_onset
    assert not contact.has_end
    assert unloaded_level_n(force_n) == 0


def test_a_brush_a_spike_and_a_dropout_change_no_contact():
    force_n = FORCE_N.copy()
    strike = int(STRIKES_S["right"][0] * 1000)
    force_n[strike + 300 : strike + 310] = 0
    force_n[strike + 780 : strike + 880] = 60
    force_n[strike + 950 : strike + 960] = 900
    assert len(find_contacts(TIME_S, force_n, GAIT.mass_kg)) == len(STRIKES_S["right"])


def test_missing_samples_cut_a_contact_unless_they_stand_for_no_load():
    force_n = np.where(FORCE_N < 10, np.nan, FORCE_N)
    assert all(contact.has_onset for contact in find_contacts(TIME_S, force_n))
    strike = int(STRIKES_S["right"][0] * 1000)
    force_n[strike + 300] = np.nan
    first, second, *_ = find_contacts(TIME_S, force_n)
    assert (first.has_end, second.has_onset) == (False, False)


def test_a_toddler_is_not_taken_for_an_offset():
    contacts = find_contacts(TIME_S, FORCE_N * 10 / GAIT.mass_kg, 10)
    assert sum(contact.has_end for contact in contacts) == len(GAIT.offs_s("right", DURATION_S))


def test_a_noisy_plate_dates_a_soft_landing_as_a_quiet_one_does():
    soft_n = np.interp(TIME_S, [1, 1.04, 1.15, 1.6, 1.7], [0, 60, 700, 700, 0])
    noisy_n = soft_n + np.random.default_rng(0).normal(0, 12, TIME_S.size)
    (quiet,), (noisy,) = (find_contacts(TIME_S, force_n, 70) for force_n in (soft_n, noisy_n))
    assert noisy.start_s == pytest.approx(quiet.start_s, abs=0.006)
