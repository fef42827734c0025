"""The report as one HTML file that works offline, and the overview figure for notebooks."""

from locostd.report.html.writing import check_destination, write_report

__all__ = ["check_destination", "write_report"]
