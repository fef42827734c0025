"""Decide what a repository lets in: its configuration and its baseline, on top of the engine."""

from locostd.gate.config_file import load_config
from locostd.gate.validation import Gate, validate

__all__ = ["Gate", "load_config", "validate"]
