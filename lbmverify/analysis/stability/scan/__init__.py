"""Normal modes in floating point, over wave numbers and frequencies."""
