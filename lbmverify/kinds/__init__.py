"""The kinds of claim, by subject.

Each subject lists its `KINDS`, and `kind: some-name` is the `KIND` of its module `some_name`.
"""
