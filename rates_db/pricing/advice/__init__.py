"""What the customer pays now, what they could do instead, and what may be said of that."""
