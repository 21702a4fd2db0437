"""What a user has set up in a widget, as one immutable value that each change replaces."""
