"""Reading a PDF bill. What is found is only proposed, and what is not sure is left blank."""
