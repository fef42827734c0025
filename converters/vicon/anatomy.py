"""Notice outputs that have Plug-in Gait's labels but not its axes or signs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.errors import SourceError
from locostd.numeric.arrays import Floats
from locostd.recording import Signal
from locostd.recording.sides import SIDES
from locostd.standard.units import unit_factor

from .capture import Capture
from .options import ModelOptions
from .vocabulary import vocabulary

_FLEXION = "knee_flexion_angle"
_OTHER_PLANES = ("knee_adduction_angle", "knee_rotation_angle")


def _reach_deg(signal: Signal) -> Floats:
    """The least and the most of an angle, without the spikes beside a marker gap."""
    known = np.sort(signal.values[np.isfinite(signal.values)] * signal.sign)
    if not known.size:
        return np.zeros(2)
    spikes = int(known.size * (1 - vocabulary().limits.peak_percentile / 100))
    return known[[spikes, -1 - spikes]] * unit_factor(signal.unit, "deg")


def _fault(reach: dict[str, Floats]) -> str | None:
    limits = vocabulary().limits
    least, most = reach[_FLEXION]
    if -least > max(limits.backward_knee_deg, most):
        return "would bend backward"
    other = max((np.ptp(reach[name]) for name in _OTHER_PLANES if name in reach), default=0.0)
    if other > max(limits.backward_knee_deg, limits.cross_talk * (most - least)):
        return "would move far more in Y or Z than they flex in X"
    return None


def check_knees(capture: Capture, signals: Sequence[Signal], options: ModelOptions) -> None:
    """One knee alone may have a misplaced marker, but a fault of both is one of the axes."""
    if any(target.endswith(_FLEXION) for target in options.outputs.values()):
        return
    angles = [signal for signal in signals if signal.quantity in (_FLEXION, *_OTHER_PLANES)]
    knees = ({s.quantity: _reach_deg(s) for s in angles if s.side == side} for side in SIDES)
    faults = [_fault(reach) for reach in knees if _FLEXION in reach]
    if faults and all(faults):
        raise SourceError(
            capture.path,
            f"Read as Plug-in Gait's outputs, the knees {faults[0]}. Another model wrote them, or"
            " the export turned their axes, so the other curves cannot be trusted either.",
            fix="Export the trial in the lab's own axes, or say what each curve is with the option"
            " outputs, starting with the knee, as in KneeAngles.X:-knee_flexion_angle.",
        )
