"""Search a boundary rule's free weights for the least reflection, subject to an order and to stability.

Nothing here is trusted. The search only proposes exact weights, and claims about them are then verified.
"""
