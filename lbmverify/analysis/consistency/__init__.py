"""Which equation a scheme solves, and how well."""
