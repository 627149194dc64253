"""What the customer pays now, what they could do instead, and the one advice that follows."""
