"""The call in progress, and what goes on around it: autosave, chores and quoting."""
