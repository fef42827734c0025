"""The built-in converters, one per outside format."""
