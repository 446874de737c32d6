// The calculation sheet. `head` and `paper`, and the list `fonts`, are defined before this.
#let ink = rgb("#1F3552")
#let rule = rgb("#8A97A8")
#let wash = rgb("#E8EDF3")
#let field(name, value) = [#text(6.5pt, fill: rule.darken(30%), name) #h(2pt) #text(8.5pt, value)]

#set text(font: fonts, size: 10pt, ligatures: false, number-width: "tabular", hyphenate: false)
#set sub(typographic: false, size: 7pt)
#set par(leading: 0.55em, spacing: 0.85em)
#set page(
  paper: paper,
  margin: (x: 17mm, top: 35mm, bottom: 15mm),
  header-ascent: 5mm,
  header: context table(
    columns: (1.25fr, 1.25fr, 1fr, 1fr, 0.9fr),
    stroke: 0.5pt + ink,
    inset: (x: 4pt, y: 3.5pt),
    table.cell(colspan: 3, field("Project", head.project)),
    table.cell(colspan: 2, field("Job", head.job)),
    table.cell(colspan: 4, field("Title", head.title)),
    text(8.5pt)[Page #counter(page).display() of #counter(page).final().first()],
    field("Author", head.author), field("Checker", head.checker),
    table.cell(colspan: 2, field("Date", head.date)), field("Revision", head.revision),
  ),
  footer: text(7pt, fill: rule.darken(30%), head.footer),
)
#set heading(numbering: "1.1")
#show heading: set text(fill: ink)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 3): set text(10pt)
#show math.equation: set text(font: ("New Computer Modern Math", ..fonts))
#show math.frac: math.display // or the powers in a fraction within a fraction would be under 6 pt

#let z = text(fill: rgb("#9AA3AE"), "0")
#let e(body) = text(fill: rgb("#6B4E9B"), style: "italic", body)
#let p(body, digits) = [#body#h(digits * 0.465em)]
#let lead(body) = block(sticky: true, body)
#let worked(body) = block(sticky: true, breakable: false, inset: (left: 10pt), text(9.5pt, top-edge: "bounds", bottom-edge: "bounds", par(leading: 0.6em, hanging-indent: 18pt, body)))
#let verdict(good, body) = block(
  width: 100%, inset: 7pt, radius: 2pt,
  fill: if good { rgb("#E6F2E9") } else { rgb("#FBE3E0") },
  text(fill: if good { rgb("#1D6B34") } else { rgb("#A32014") }, body),
)
#let grid-table(size, widths, aligns, header, ..cells) = {
  set text(size)
  set sub(size: calc.max(6pt, size * 0.72))
  set par(leading: 0.4em)
  table(
    columns: widths, align: (x, y) => aligns.at(x) + horizon, stroke: none,
    inset: (x, y) => (
      left: if x > 0 and aligns.at(x) == left and aligns.at(x - 1) == right { 1.18em } else { 0.38em },
      right: 0.38em, y: 0.36em,
    ),
    fill: (x, y) => if y == 0 { wash },
    table.header(table.hline(stroke: 0.6pt + ink), ..header.map(strong), table.hline(stroke: 0.5pt + ink)),
    ..cells,
    table.hline(stroke: 0.6pt + ink),
  )
}
#let abreast(..parts) = grid(columns: parts.pos().len(), column-gutter: 14pt, ..parts)
#let pair(..parts) = block(breakable: false, above: 14pt, grid(columns: (1fr, 1fr), column-gutter: 14pt, ..parts))
#let signed(what) = [#line(length: 100%, stroke: 0.4pt + rule) #v(-6pt) #text(8pt, what)]
#let across = table.hline(stroke: 0.3pt + rule)
#let down(x) = table.vline(x: x, stroke: 0.3pt + rule)
#let picture(name, caption) = block(breakable: false, width: 100%, above: 10pt, below: 12pt, align(center)[
  #image(name)
  #v(-4pt)
  #text(8.5pt, style: "italic", caption)
])
