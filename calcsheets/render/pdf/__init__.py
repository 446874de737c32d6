"""The calculation report, typeset by Typst."""
