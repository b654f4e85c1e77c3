"""What a boundary rule imposes on a quantity that diffuses, and where."""
