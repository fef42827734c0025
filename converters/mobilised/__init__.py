"""Mobilise-D recordings and their references."""

from .converter import MobilisedConverter as MobilisedConverter
from .reference_data import ReferenceData, parse_reference_parameters

__all__ = ["ReferenceData", "parse_reference_parameters"]
