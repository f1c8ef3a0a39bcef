"""What a table of accuracies means: which object does which task, and how well."""
