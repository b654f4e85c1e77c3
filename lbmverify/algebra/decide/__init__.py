"""What each operation of a formula means (docs/reference/formulas.md), and exact answers about numbers."""
