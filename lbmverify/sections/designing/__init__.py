"""What `design` does around its search: read the request, verify the proposals as claims, and save the result."""
