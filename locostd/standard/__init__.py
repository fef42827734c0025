"""The standard: its YAML files as models, and parsers for its names and strings."""

from locostd.standard.metadata import (
    format_metadata,
    parse_subject_metadata,
    parse_task_info,
)
from locostd.standard.subjects import SubjectId, format_subject_id, parse_subject_id
from locostd.standard.variables import Variable, format_variable, parse_variable

__all__ = [
    "SubjectId",
    "Variable",
    "format_metadata",
    "format_subject_id",
    "format_variable",
    "parse_subject_id",
    "parse_subject_metadata",
    "parse_task_info",
    "parse_variable",
]
