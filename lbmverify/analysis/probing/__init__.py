"""Find out what someone else's solver does, from its inputs and outputs alone."""
