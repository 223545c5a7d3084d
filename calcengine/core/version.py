"""Versions of the engine and of the files that it reads and writes."""

ENGINE = "0.3.0"
PROJECT_FORMAT = 1
TRACE_FORMAT = 2
"""Each format only adds to the one before it. What an earlier trace lacks takes its default."""
