"""A dataset on disk: its manifest, how it is written, and how it is opened."""
