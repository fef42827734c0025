"""Read the tables again, and draw them."""
