"""Mathematical tools: each is a function from a scheme to a frozen result."""
