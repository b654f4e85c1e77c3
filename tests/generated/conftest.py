collect_ignore = ["cases"]  # most of those claims are false on purpose, and test_cases.py runs them
