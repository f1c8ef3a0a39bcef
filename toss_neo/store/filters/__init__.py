"""Who may be a member."""
