"""What can be read off a schedule."""
