"""What every search stands on: candidates, sets of them, and the view of the network."""
