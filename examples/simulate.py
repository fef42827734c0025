"""Simulated gait, for the example study, the tests and the benchmarks. Nobody was measured.

    python examples/simulate.py    writes the OpenSim files of examples/study again

The curves have the shapes, signs and sizes of adult gait and differ between subjects and strides,
and the vertical forces average body weight. The moments are drawn, not computed from the motion.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
import polars as pl
import yaml

from locostd.recording import Event, Recording, Signal
from locostd.standard.tables import points_per_cycle
from locostd.standard.units import units
from locostd.standard.variables import quantities

HERE = Path(__file__).parent
SIDES = ("right", "left")
GRID = np.arange(2049) / 2048
HARMONICS = 9
G = units().gravity_m_s2


def _smooth(points: Mapping[float, float]) -> np.ndarray:
    """A periodic curve near the points, on GRID."""
    from scipy.interpolate import PchipInterpolator

    at, values = np.array(sorted(points.items()), dtype=float).T
    through = PchipInterpolator(np.r_[at - 100, at, at + 100] / 100, np.tile(values, 3))
    curve = np.fft.irfft(np.fft.rfft(through(GRID[:-1]))[: HARMONICS + 1], GRID.size - 1)
    return np.r_[curve, curve[0]]


@cache
def _model(gait: str) -> tuple[dict, dict[str, np.ndarray]]:
    model = yaml.safe_load((HERE / "simulated_gait.yaml").read_text(encoding="utf-8"))[gait]
    curves = {f"{name}_angle": np.radians(_smooth(p)) for name, p in model["angles"].items()}
    curves |= {f"{name}_moment": _smooth(p) for name, p in model["moments"].items()}
    stance = np.minimum(GRID / model["stance"], 1)
    for name, weights in model["forces"].items():
        waves = sum(w * np.sin(np.pi * k * stance) for k, w in enumerate(weights, 1))
        curves[name] = np.where(stance < 1, waves, 0.0)
    curves["grf_vertical"] *= 0.5 / curves["grf_vertical"][:-1].mean()
    return model, curves


class Gait:
    """One simulated person walking or running on a treadmill from time 0, for as long as asked.

    `seed` picks the person, and `trial` another run of strides by the same person.
    """

    def __init__(
        self, seed: int = 0, *, gait: str = "walk", speed_m_s: float | None = None, trial: int = 0
    ) -> None:
        model, curves = _model(gait)
        person = np.random.default_rng(seed)
        self.height_m = round(person.uniform(1.6, 1.88), 2)
        self.mass_kg = round(person.uniform(20.5, 26) * self.height_m**2, 1)
        self.speed_m_s = speed_m_s or model["speed_m_s"]
        self.stance = model["stance"]
        pace = self.speed_m_s / model["speed_m_s"]
        self.stride_s = model["stride_s"] * (self.height_m / 1.74 / pace) ** 0.5

        strides = np.random.default_rng([seed, trial, 1])
        self._start = strides.uniform(0.68, 0.8)  # the right foot is about to land
        self._drift = strides.uniform([0.11, 0.23, 0.37], [0.17, 0.31, 0.47]), strides.random(3)
        self._curves = {}
        for name, curve in curves.items():
            gain, shift = person.normal(pace**0.3, 0.05), person.normal(0, np.radians(1.2))
            for side in SIDES if quantities()[name].sided else (None,):
                own = curve * gain * person.normal(1, 0.015)
                if name == "grf_vertical":
                    own = curve
                elif name.endswith("angle") and not quantities()[name].mirrored:
                    own = own + shift
                self._curves[name, side] = own, strides.normal(0, 0.015, 3)

    def _waves(self, strides: np.ndarray) -> np.ndarray:
        """Three slow waves that never repeat together, so that no two strides are alike."""
        rates, starts = self._drift
        return np.sin(2 * np.pi * (rates[:, None] * strides + starts[:, None]))

    def _strides(self, time_s: np.ndarray) -> np.ndarray:
        """The right leg's phase, counted on through the strides. It strikes at whole numbers."""
        even = self._start + time_s / self.stride_s
        return even + 0.006 * self._waves(even).sum(axis=0)

    def _times_s(self, strides: np.ndarray) -> np.ndarray:
        time_s = (strides - self._start) * self.stride_s
        for _ in range(8):
            time_s -= (self._strides(time_s) - strides) * self.stride_s
        return time_s

    def strikes_s(self, side: str, duration_s: float, phase: float = 0.0) -> np.ndarray:
        """When the foot lands, or passes another `phase` of its cycle."""
        strides = np.arange(-1, duration_s / self.stride_s + 2) + phase + 0.5 * (side == "left")
        time_s = self._times_s(strides)
        return time_s[(time_s >= 0) & (time_s <= duration_s)]

    def offs_s(self, side: str, duration_s: float) -> np.ndarray:
        return self.strikes_s(side, duration_s, self.stance)

    def values(self, time_s: np.ndarray) -> dict[tuple[str, str | None], np.ndarray]:
        """Each (quantity, side) in rad, rad/s, Nm/kg or BW. The midline has the right as ipsi."""
        strides = self._strides(time_s)
        waves = self._waves(strides)
        tick_s = 1e-4
        later = self._strides(time_s + tick_s)
        strides_per_s, waves_per_s = (
            (later - strides) / tick_s,
            (self._waves(later) - waves) / tick_s,
        )
        places = {}
        for side in SIDES:
            part, index = np.modf((strides + 0.5 * (side == "left")) % 1 * (GRID.size - 1))
            places[side] = index.astype(np.intp), part

        def read(curve: np.ndarray, side: str | None) -> np.ndarray:
            index, part = places[side or "right"]
            return curve.take(index) + part * np.diff(curve, append=curve[1]).take(index)

        values = {}
        for (name, side), (curve, mix) in self._curves.items():
            shape, gain = read(curve, side), 1 + mix @ waves
            values[name, side] = shape * gain
            if side and name.endswith("angle"):
                slope = read(np.gradient(curve, GRID), side) * strides_per_s
                values[name.replace("angle", "velocity"), side] = slope * gain + shape * (
                    mix @ waves_per_s
                )
        return values

    def recording(
        self,
        duration_s: float = 6.0,
        *,
        rate_hz: float = 100,
        force_rate_hz: float = 1000,
        events: bool = False,
    ) -> Recording:
        """Angles in rad, moments in Nm/kg and forces in N, as a converter would yield them."""
        signals = []
        for rate, forces in ((rate_hz, False), (force_rate_hz, True)):
            time_s = np.arange(round(duration_s * rate) + 1) / rate
            for (name, side), values in self.values(time_s).items():
                if forces and name.startswith("grf"):
                    signals.append(Signal(name, side, "N", time_s, values * self.mass_kg * G))
                elif not forces and name.endswith(("angle", "moment")):
                    signals.append(Signal(name, side, quantities()[name].units[0], time_s, values))
        listed = [
            Event(kind, side, float(time))
            for kind, times in (("strike", self.strikes_s), ("off", self.offs_s))
            for side in SIDES
            for time in times(side, duration_s)
        ]
        return Recording(signals=tuple(signals), events=tuple(listed) if events else ())


def _cycles(gait: Gait, count: int) -> dict[str, np.ndarray]:
    """The numeric columns of consecutive cycles, right and left in turn."""
    points = points_per_cycle()
    starts = 1 + np.arange(count) / 2
    time_s = np.linspace(gait._times_s(starts), gait._times_s(starts + 1), points, axis=1).ravel()
    left = (np.arange(count) % 2 == 1).repeat(points)
    columns = {"phase_ipsi": np.tile(np.arange(points) / (points - 1) * 100, count)}
    columns["time_s"] = time_s
    values = gait.values(time_s)
    for (name, side), right in values.items():
        quantity = quantities()[name]
        unit = quantity.units[0]
        if side == "right":
            columns[f"{name}_ipsi_{unit}"] = np.where(left, values[name, "left"], right)
            columns[f"{name}_contra_{unit}"] = np.where(left, right, values[name, "left"])
        elif side is None and name not in ("trunk_frontal_angle", "trunk_transverse_angle"):
            columns[f"{name}_{unit}"] = np.where(left & quantity.mirrored, -right, right)
    return columns


def phase_table(
    cycles: int, *, subjects: int = 1, seed: int = 0, gait: str = "walk", first_subject: int = 1
) -> pl.DataFrame:
    """A valid phase table with 40 signals, its cycles shared evenly between up to 999 subjects.

    For one too large for memory, call this again with another `first_subject`.
    """
    frames = []
    for index, share in enumerate(np.array_split(np.arange(cycles), min(subjects, cycles))):
        number = first_subject + index
        person = Gait(1000 * seed + number, gait=gait)
        step = np.arange(share.size).repeat(points_per_cycle())
        labels = {
            "subject": f"SIM_AB{number:02d}",
            "subject_metadata": f"height_m:{person.height_m},weight_kg:{person.mass_kg}",
            "task": {"walk": "level_walking", "run": "run"}[gait],
            "task_id": "level",
            "task_info": f"speed_m_s:{person.speed_m_s},treadmill:true",
            "source_recording_id": f"simulated_{number:02d}",
        }
        frames.append(
            pl.DataFrame({"step": step} | _cycles(person, share.size)).select(
                *(pl.lit(text).alias(name) for name, text in labels.items()),
                pl.lit(pl.Series("reference_side", SIDES).gather(step % 2)),
                pl.all(),
            )
        )
    return pl.concat(frames)


def opensim_columns(
    gait: Gait, duration_s: float, rate_hz: float = 100, force_rate_hz: float = 500
) -> dict[str, dict[str, np.ndarray]]:
    """The `ik`, `id` and `grf` tables that a model with positive knee flexion would give."""
    from scipy.spatial.transform import Rotation

    time_s = np.arange(round(duration_s * rate_hz) + 1) / rate_hz
    values = gait.values(time_s)

    def orientation(segment: str) -> Rotation:
        up, back, forward = (
            values[f"{segment}_{plane}_angle", None]
            for plane in ("frontal", "sagittal", "transverse")
        )
        return Rotation.from_euler("YXZ", np.column_stack([forward, -up, back]))

    pelvis = orientation("pelvis")
    ik, moments = {"time": time_s}, {"time": time_s}
    names = ("pelvis_tilt", "pelvis_list", "pelvis_rotation")
    ik |= zip(names, pelvis.as_euler("ZXY", degrees=True).T, strict=True)
    bounce_m = 0.02 * np.cos(4 * np.pi * (gait._strides(time_s) - 0.3))
    ik |= {"pelvis_tx": 0 * time_s, "pelvis_ty": 0.55 * gait.height_m + bounce_m}
    ik |= {"pelvis_tz": 0.02 * np.sin(2 * np.pi * gait._strides(time_s))}
    coordinates = {name: name for name in ("hip_flexion", "hip_adduction", "hip_rotation")}
    coordinates |= {"knee_flexion": "knee_angle", "ankle_dorsiflexion": "ankle_angle"}
    for side in SIDES:
        for motion, name in coordinates.items():
            ik[f"{name}_{side[0]}"] = np.degrees(values[f"{motion}_angle", side])
            moments[f"{name}_{side[0]}_moment"] = values[f"{motion}_moment", side] * gait.mass_kg
    lumbar = (pelvis.inv() * orientation("trunk")).as_euler("ZXY", degrees=True)
    ik |= zip(("lumbar_extension", "lumbar_bending", "lumbar_rotation"), lumbar.T, strict=True)

    time_s = np.arange(round(duration_s * force_rate_hz) + 1) / force_rate_hz
    values, forces = gait.values(time_s), {"time": time_s}
    for side, outward in zip(SIDES, (1, -1), strict=True):
        name, weight_n = f"ground_force_{side[0]}", gait.mass_kg * G
        forces[f"{name}_vx"] = values["grf_anterior", side] * weight_n
        forces[f"{name}_vy"] = values["grf_vertical", side] * weight_n
        forces[f"{name}_vz"] = values["grf_lateral", side] * weight_n * outward
        stance = (gait._strides(time_s) + 0.5 * (side == "left")) % 1 / gait.stance
        # The belt carries the foot back while the pressure rolls from its heel to its toes.
        travel_m = gait.speed_m_s * gait.stride_s * gait.stance - 0.2
        forces[f"{name}_px"] = np.where(stance < 1, travel_m * (0.45 - stance), 0.0)
        forces[f"{name}_py"] = 0 * time_s
        forces[f"{name}_pz"] = np.where(stance < 1, outward * 0.08, 0.0)
    return {"ik": ik, "id": moments, "grf": forces}


def write_storage(
    path: Path, columns: Mapping[str, np.ndarray], *, in_degrees: bool = True, decimals: int = 3
) -> Path:
    rows = np.column_stack(list(columns.values())).round(decimals) + 0.0  # no "-0"
    rows[:, 0] = columns["time"].round(8)
    lines = ["Simulated gait: no person was measured", "version=1"]
    lines += [f"nRows={len(rows)}", f"nColumns={len(columns)}"]
    lines += [f"inDegrees={'yes' if in_degrees else 'no'}", "endheader", "\t".join(columns)]
    lines += ["\t".join(f"{value:.10g}" for value in row) for row in rows.tolist()]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    return path


def write_opensim(folder: Path, name: str, gait: Gait, duration_s: float = 4.5) -> list[Path]:
    """One trial's kinematics, inverse dynamics and forces."""
    tables = opensim_columns(gait, duration_s, force_rate_hz=250)
    return [
        write_storage(folder / f"{name}_ik.mot", tables["ik"]),
        write_storage(folder / f"{name}_id.sto", tables["id"], in_degrees=False, decimals=2),
        write_storage(folder / f"{name}_grf.mot", tables["grf"], in_degrees=False),
    ]


def write_study(folder: Path) -> None:
    """Three subjects at two speeds, and the sheet of their body measures."""
    sheet = ["participant,weight_kg,height_m,age,sex"]
    for number, (age, sex) in enumerate([(24, "M"), (31, "F"), (46, "F")], 1):
        for trial, (name, speed_m_s) in enumerate({"slow": 1.0, "fast": 1.5}.items()):
            gait = Gait(number, speed_m_s=speed_m_s, trial=trial)
            write_opensim(folder / f"S{number:02d}", f"walk_{name}", gait)
        sheet.append(f"S{number:02d},{gait.mass_kg},{gait.height_m},{age},{sex}")
    (folder / "subjects.csv").write_text("\n".join(sheet) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_study(HERE / "study")
