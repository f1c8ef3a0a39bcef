"""What a social table means, and the rules that make links where no table lists them."""
