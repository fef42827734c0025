"""A cycle that is stored twice, drawn over its original."""

from __future__ import annotations

from locostd.findings import Finding
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.cycles import percent
from locostd.report.html.pictures.gait import overview_columns
from locostd.report.html.pictures.tables import OpenTable, Window
from locostd.report.html.pictures.vocabulary import scale_of
from locostd.rules.ranges import Profile


class CopyPicture:
    def __init__(self, finding: Finding, opened: OpenTable) -> None:
        self.names = overview_columns(opened.table)[:3]
        firsts = finding.examples[0].row, finding.details["original_rows"][0]
        self.windows = [Window(row, row + len(percent()), self.names) for row in firsts]

    def draw(self, profile: Profile | None) -> canvas.Picture:
        figure, panels = canvas.panels(1, len(self.names), 2.1)
        looks: dict[str, canvas.Style] = {
            "Copy": canvas.FAULT | {"linestyle": (0, (2, 2)), "zorder": 3},
            "Original": canvas.OTHERS | {"linewidth": 4.5, "alpha": 0.6},
        }
        for axes, name in zip(panels, self.names, strict=True):
            scale = scale_of(name)
            for window, (role, look) in zip(self.windows, looks.items(), strict=True):
                subject, step = (window.frame[key][0] for key in ("subject", "step"))
                curve = canvas.drawable(window.values(name), scale.factor)
                axes.plot(
                    percent(), curve, label=f"{role}: {canvas.label(subject)}, step {step}", **look
                )
            canvas.name_axes(axes, scale)
            canvas.cycle_axis(axes)
        canvas.add_legend(figure, panels)
        return canvas.to_picture(figure, "The first repeated cycle, over the one that it equals.")
