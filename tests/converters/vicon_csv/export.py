"""The simulated walk as Nexus exports it."""

import numpy as np

from tests.converters.vicon.walk import RATE_HZ, SUB_FRAMES

UNITS = {"Angles": "deg", "Moment": "N.mm/kg", "Power": "W/kg", "Force": "N/kg"}


def series_rows(title, groups, first_frame, sub_frames=1):
    """`groups` are (name, components, unit, values)."""
    names, components, units = ["", ""], ["Frame", "Sub Frame"], ["", ""]
    for name, letters, unit, _ in groups:
        names += [name] + [""] * (len(letters) - 1)
        components += letters
        units += [unit] * len(letters)
    rows = [[title], [str(RATE_HZ * sub_frames)], names, components, units]
    for index, values in enumerate(np.hstack([group[3] for group in groups])):
        frame, sub_frame = divmod(index, sub_frames)
        cells = ["" if np.isnan(value) else f"{value:.6g}" for value in values]
        rows.append([str(first_frame + frame), str(sub_frame), *cells])
    return rows


def export_sections(walk, subject="Sim", first_frame=1):
    """Each section's rows, by title."""
    start_s = (first_frame - 1) / RATE_HZ
    sections = {}
    if walk.events:
        sections["Events"] = [
            ["Events"],
            [str(RATE_HZ)],
            ["Subject", "Context", "Name", "Time (s)", "Description"],
            *(
                [subject, c, label, f"{start_s + t:.3f}", "Simulated"]
                for c, label, t in walk.events
            ),
        ]
    devices = []
    for number, plate in enumerate(walk.plates, 1):
        moment = np.cross(plate.cop - plate.corners.mean(axis=0), -plate.force)
        devices += [
            (f"Plate #{number} - Force", ["Fx", "Fy", "Fz"], "N", -plate.force),
            (f"Plate #{number} - Moment", ["Mx", "My", "Mz"], "N.mm", moment),
            (f"Plate #{number} - CoP", ["Cx", "Cy", "Cz"], "mm", plate.cop),
        ]
    if devices:
        sections["Devices"] = series_rows("Devices", devices, first_frame, SUB_FRAMES)
    for title, points in (("Model Outputs", walk.outputs), ("Trajectories", walk.markers)):
        groups = [
            (
                f"{subject}:{label}",
                list("XYZ"),
                next((unit for kind, unit in UNITS.items() if label.endswith(kind)), "mm"),
                values,
            )
            for label, values in points.items()
        ]
        if groups:
            sections[title] = series_rows(title, groups, first_frame)
    return sections


def export_text(sections):
    return "".join(
        "".join(",".join(row) + "\n" for row in rows) + "\n" for rows in sections.values()
    )


def write_export(path, walk, **arguments):
    path.write_text(export_text(export_sections(walk, **arguments)), encoding="utf-8")
    return path
