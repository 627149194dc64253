"""What a letter says. desktop.report sets it on paper."""
