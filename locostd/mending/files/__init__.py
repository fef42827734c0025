"""Write a file again with a few things changed, and all else as it was."""
