"""What a scheme's recurrences say of smooth solutions: modified equations, truncation errors, order and sources."""
