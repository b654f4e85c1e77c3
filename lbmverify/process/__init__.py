"""Child processes with time limits, and a parallel map."""
