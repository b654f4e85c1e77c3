"""One module for each subcommand. They import the heavy libraries late, so that --help is quick."""
