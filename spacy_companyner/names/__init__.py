"""What names look like: legal forms, parts, aliases, and the structures that match lists of them."""
