"""`locostd.validate`."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, get_args

from locostd import engine
from locostd.errors import UsageError
from locostd.findings import Report
from locostd.findings.paths import seen_from
from locostd.gate.baseline_file import baseline_to_update, read_baseline, write_baseline
from locostd.gate.config import Config, FailOn
from locostd.gate.config_file import ConfigSource, load_config
from locostd.gate.judging import judged, looked_at, low_pass_rates, severities
from locostd.rules import Policy

FilePath = str | os.PathLike[str]


def validate(
    source: Any,
    datatype: str | None = None,
    *,
    config: ConfigSource = None,
    baseline: FilePath | None = None,
    ranges: FilePath | None = None,
    fail_on: FailOn | None = None,
    jobs: int = 0,
    scheduler: Any = None,
    **options: Any,
) -> Report:
    """Check every row of some tables against the standard.

    Args:
        source: A file, a folder, or a list of these; or a table in memory (polars, eager or lazy,
            pandas or Arrow), or a dict of such tables by sensor.
        datatype: What every table is. By default its metadata, name or columns tell.
        config: A TOML file, or a dict of the same keys. By default it is the nearest
            `locostd.toml` or `[tool.locostd]` up from the working directory; `{}` follows none.
            The next three arguments take the place of its keys.
        baseline: A file of accepted findings, as `--write-baseline` makes it.
        ranges: A range profile, in place of the built-in envelopes.
        fail_on: The mildest finding that makes the report not `ok`: "error" or "warning".
        jobs: How many processes share the files and their row ranges; 0 works in this one.
        scheduler: A Dask scheduler's address, or a `Client`, whose workers see the same files.
        options: How to read a text file or sheet that leaves it open (`encoding`, `delimiter`,
            `decimal`, `header_row`, `sheet`), and what a wearable table with no metadata cannot
            say itself (`rate_hz`, `frame`, `stride_type`, `window_s`, `side`).

    Raises:
        UsageError: A path does not exist, there is no table to check, or the configuration or
            baseline has a mistake. Whatever is wrong with a table, even that it cannot be read,
            is a finding and raises nothing.
    """
    gate = Gate.of(load_config(config), baseline=baseline, ranges=ranges, fail_on=fail_on)
    return gate.check(source, datatype, jobs=jobs, scheduler=scheduler, **options)


@dataclass(frozen=True)
class Gate:
    """A configuration, with what the caller gave in place of its keys."""

    config: Config
    policy: Policy
    baseline: Path | None
    fail_on: FailOn

    @classmethod
    def of(
        cls,
        config: Config,
        *,
        baseline: FilePath | None = None,
        ranges: FilePath | None = None,
        fail_on: FailOn | None = None,
    ) -> Gate:
        if fail_on not in (None, *get_args(FailOn)):
            raise UsageError(f"fail_on must be 'error' or 'warning', not {fail_on!r}.")
        policy = config.policy if ranges is None else replace(config.policy, ranges=Path(ranges))
        if config.keys.min_pass_rate is not None and policy.ranges is None:
            raise UsageError(
                "min_pass_rate needs a range profile: set `ranges`, or give --ranges. "
                "`locostd ranges learn` writes one."
            )
        path = config.baseline if baseline is None else Path(baseline)
        return cls(config, policy, path, fail_on or config.keys.fail_on)

    def widened(self, changed: list[str]) -> list[str]:
        """A commit that changes the rules themselves concerns every table under them."""
        own = (self.config.file, self.baseline, self.policy.ranges)
        rules = {seen_from(Path(), path) for path in own if path}
        if rules.isdisjoint(seen_from(Path(), path) for path in changed):
            return changed
        return [seen_from(Path(), self.config.folder), *changed]

    def check(self, source: Any, datatype: str | None = None, **options: Any) -> Report:
        """`options` are the engine's."""
        baseline = read_baseline(self.baseline) if self.baseline else None
        report = judged(self._find(source, datatype, options), self.config, baseline)
        # A commit's own datasets do not show their clashes with the others, mended or not.
        return report.model_copy(update={"mended": 0}) if options.get("changed") else report

    def accept(self, path: Path, source: Any, datatype: str | None, **options: Any) -> Report:
        """Write every finding that is not ignored into the baseline at `path`."""
        earlier = baseline_to_update(path)
        report = self._find(source, datatype, options)
        levels = severities(report.findings, self.config)
        counting = [f for f, level in zip(report.findings, levels, strict=True) if level]
        baseline = earlier.updated(counting, looked_at(report))
        write_baseline(baseline)
        return judged(report, self.config, baseline)

    def _find(self, source: Any, datatype: str | None, options: dict[str, Any]) -> Report:
        config = self.config
        report = engine.validate(
            source, datatype, policy=self.policy, exclude=config.excludes, **options
        )
        return report.model_copy(
            update={
                "findings": (
                    *report.findings,
                    *low_pass_rates(report, config.keys.min_pass_rate or 0),
                ),
                "fail_on": self.fail_on,
                "config": config.file and seen_from(Path(), config.file),
            }
        )
