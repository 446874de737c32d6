"""The colours of figures, in the workbook and the report."""

PENS = {
    "member": "#1F3552", "ghost": "#A9B2BE", "load": "#C0392B", "reaction": "#1D6B34",
    "M": "#1F6FB2", "V": "#C46A12", "N": "#2E8B57", "shape": "#8E44AD", "note": "#404A57",
}  # fmt: skip
COLOURS = ("#1F6FB2", "#C0392B", "#2E8B57", "#C46A12", "#8E44AD", "#138D90", "#7F6A55", "#D1488F", "#5D6D7E", "#9A9A12")
