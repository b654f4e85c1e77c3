"""What simulations show."""
