"""Run other people's code."""
