"""What each operation of a formula means, and exact answers about numbers. docs/formulas.md states the meaning."""
