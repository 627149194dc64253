"""The one way to make a form: a control for each declared input."""
