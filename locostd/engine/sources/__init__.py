"""Where rows come from: parquet, a text file or sheet, or a frame in memory."""

from locostd.engine.sources.source import Header, LineNumbers, Source

__all__ = ["Header", "LineNumbers", "Source"]
