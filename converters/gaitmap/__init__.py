"""gaitmap's tables, as pandas saves them in CSV or parquet."""

from .converter import GaitmapConverter

__all__ = ["GaitmapConverter"]
