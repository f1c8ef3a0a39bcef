"""What an import commits, all or nothing."""
