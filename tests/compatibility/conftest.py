collect_ignore_glob = ["format-*"]  # their specs are run by the tests here, and are no part of the project's suite
