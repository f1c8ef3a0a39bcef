"""What the page is sent: results in the words and figures of `report/`, with every id as text."""
