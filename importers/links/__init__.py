"""Social edges that are worked out, where no table lists them."""
