"""Could these specs fail? Change what they expect, and the schemes that they test, and see."""
