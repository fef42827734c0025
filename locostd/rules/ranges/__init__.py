"""What values may be: hard limits for everyone, and envelopes of what is usual in a task."""

from locostd.rules.ranges.profile import Envelope, Profile, expected_band
from locostd.rules.ranges.profile_file import read_profile

__all__ = ["Envelope", "Profile", "expected_band", "read_profile"]
