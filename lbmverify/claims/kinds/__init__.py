"""One module per kind of claim. `kind: some-name` is the `KIND` of the module `some_name`."""
