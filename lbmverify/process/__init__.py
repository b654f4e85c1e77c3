"""Child processes with time limits, a parallel map, and turns for threads."""
