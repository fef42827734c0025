"""The locostd standard, as YAML files."""
