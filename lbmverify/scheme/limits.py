"""Bounds on input. They lie well above real use, and make a runaway file fail quickly."""

FILE_BYTES = 1_000_000
YAML_DEPTH = 32
YAML_NODES = 200_000  # counted with every alias written out
EXTENDS_FILES = 64
FORMULA_CHARACTERS = 50_000
FORMULA_DEPTH = 64
FORMULA_STEPS = 100_000  # operations to evaluate one formula, with sums and `let` written out
NUMBER_BITS = 100_000
DECIMAL_EXPONENT = 400
SYMBOLIC_EXPONENT = 256
POPULATIONS = 128
STENCIL_WIDTH = 256  # nodes that a rule may reach
TIME_LEVELS = 32
MESH_POINTS = 20_000_000
CASES = 100_000  # combinations of listed values in one claim
