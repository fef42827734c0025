"""Lay the report out as a page."""

from __future__ import annotations

from html import escape
from typing import Any

from locostd.findings import Report
from locostd.report.text import render_text


def render_page(report: Report, **_: Any) -> str:
    text = escape(render_text(report, verbose=True, colour=False))
    return f'<!doctype html><meta name="generator" content="locostd"><pre>{text}</pre>'
