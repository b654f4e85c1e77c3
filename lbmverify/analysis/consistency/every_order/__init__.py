"""Recurrences of a scheme whose boundary rules are sums that grow with a whole number, for all such orders at once.

`weights` has the sums' generating functions, `rules` takes the sums out of a scheme, `run` puts them back into a
symbolic run, `derivation` finds the recurrences on that run, and `uniqueness` shows that no order has others.
"""
