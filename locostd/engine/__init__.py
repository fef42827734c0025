"""Stream tables through the rules, and report what they find."""

from locostd.engine.validation import validate
from locostd.rules import Policy

__all__ = ["Policy", "validate"]
