"""What a rule is, and the forms that several rules share."""
