"""Working to workbooks, reports and the terminal. No mechanics, and no knowledge of any method."""
