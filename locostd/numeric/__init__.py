"""Signal processing on NumPy arrays of shape (samples,) or (samples, channels).

Nothing here works across a gap. A gap is a NaN or an infinity, which splits only its own channel,
or a step of the clock longer than `max_step_s`. Arguments are never changed.
"""

from locostd.numeric.clock import ClockError, ClockFaults, check_clock, clock_faults, usual_step_s
from locostd.numeric.filtering import Filtered, butterworth, lowpass_for_thinning
from locostd.numeric.interpolation import derivative, fill_gaps, interpolate
from locostd.numeric.stretches import runs, stretches

__all__ = [
    "ClockError",
    "ClockFaults",
    "Filtered",
    "butterworth",
    "check_clock",
    "clock_faults",
    "derivative",
    "fill_gaps",
    "interpolate",
    "lowpass_for_thinning",
    "runs",
    "stretches",
    "usual_step_s",
]
