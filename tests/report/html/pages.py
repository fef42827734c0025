"""Write a report as a user does, and read back its text and what its pictures were drawn from."""

from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from matplotlib.collections import LineCollection

from locostd.report.html.pictures import canvas
from tests.command import command

FIRST = pl.col("subject") == "SIM_AB01"
MARKUP = "<img src=x onerror=document.title=1><script>document.title=1</script>"


class _Reader(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.words, self._section = [], {}, "top"
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag in ("style", "header", "footer", "section"):
            self._section = dict(attributes).get("id", tag)
        if tag in ("td", "th", "li", "p"):
            self.handle_data(" ")

    def handle_data(self, data):
        self.words[self._section] = self.words.get(self._section, "") + data


@dataclass
class Page:
    path: Path
    status: int
    figures: dict  # by caption

    def __post_init__(self):
        self.source = self.path.read_text(encoding="utf-8")
        reader = _Reader(self.source)
        self.tags = reader.tags
        self.sections = {name: " ".join(text.split()) for name, text in reader.words.items()}
        self.text = " ".join(text for name, text in self.sections.items() if name != "style")

    def panels(self, caption):
        """The axes of the one picture with these words in its caption."""
        (figure,) = (figure for words, figure in self.figures if caption in words)
        return figure.axes

    @property
    def overviews(self):
        return [figure for words, figure in self.figures if not words]


def report(folder, *arguments):
    figures, render = [], canvas.to_picture

    def recorded(figure, caption):
        figures.append((caption, figure))
        return render(figure, caption)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(canvas, "to_picture", recorded)
        result = command(*arguments, "--jobs", 1, "--report", folder / "report.html")
    assert (folder / "report.html").exists(), result.text
    return Page(folder / "report.html", result.status, figures)


def report_of(folder, table, *arguments, name="walk.parquet"):
    (table.write_csv if name.endswith(".csv") else table.write_parquet)(folder / name)
    return report(folder, "validate", folder / name, *arguments)


def times(table, column, factor, where=FIRST):
    return table.with_columns(pl.col(column) * pl.when(where).then(factor).otherwise(1))


def cycles(table, column, where=True):
    return table.filter(where)[column].to_numpy().reshape(-1, 150)


def drawn(axes, label):
    """The curves that the legend calls by this name."""
    (lines,) = (c for c in axes.collections if c.get_label().startswith(label))
    assert isinstance(lines, LineCollection)
    return np.array([segment[:, 1] for segment in lines.get_segments()])


def named(axes):
    return axes.get_legend_handles_labels()[1]


def panel(figure, title):
    (axes,) = (axes for axes in figure.axes if axes.get_title("left") == title)
    return axes


def mean_line(axes, task="level_walking"):
    (line,) = (line for line in axes.lines if task in line.get_label())
    return line.get_ydata()


def hostile(table):
    """Markup, a template and broken TeX, wherever a table has text."""
    return table.with_columns(
        pl.when(FIRST).then(pl.lit(f"$\\frac{{$ {MARKUP}")).otherwise("subject").alias("subject"),
        task=pl.lit('_$x^$"><svg onload=document.title=1>{{ 7*191 }}\x1b[2J\u202e'),
        task_info=pl.lit(f"</style></title>{MARKUP}"),
        **{MARKUP: pl.lit(None, pl.Float64)},
    )
