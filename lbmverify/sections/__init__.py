"""The sections of `lbmverify analyze`: findings about one scheme, as plain data."""
