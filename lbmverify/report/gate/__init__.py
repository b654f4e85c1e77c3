"""The gate: no claim of an earlier run may vanish, stop being green, lose strength of evidence, or say less."""
