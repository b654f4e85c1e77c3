"""What a scheme is: its file, its expressions, its step as a program, and its linear form."""
