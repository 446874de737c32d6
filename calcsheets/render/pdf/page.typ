// The calculation sheet. `head` and `paper`, and the list `fonts`, are defined before this.
#let ink = rgb("#1F3552")
#let rule = rgb("#8A97A8")
#let wash = rgb("#E8EDF3")
#let quiet = rule.darken(40%)
#let field(name, value) = [#text(7pt, fill: quiet, name) #h(2pt) #text(9pt, value)]

// Only what is filled in has a box. The logo stands beside them all.
#let title-block = context {
  let row(widths, cells) = table(columns: widths, stroke: 0.5pt + ink, inset: (x: 4pt, y: 4pt), align: horizon, ..cells)
  let filled(fields) = fields.filter(((name, value)) => value != "").map(((name, value)) => field(name, value))
  let first = filled((("Project", head.project), ("Title", head.title)))
  let second = filled((
    ("Job", head.job), ("By", head.author), ("Checked", head.checker), ("Date", head.date), ("Revision", head.revision),
  ))
  let number = text(9pt)[Page #counter(page).display() of #counter(page).final().first()]
  let (beside, below) = if head.rows == "one" { (second, ()) } else { ((), second) }
  let rows = stack(
    row((1fr,) * first.len() + (auto,) * (beside.len() + 1), first + beside + (number,)),
    if below.len() > 0 { row((1fr,) * below.len(), below) },
  )
  if head.logo == "" { rows } else {
    let logo = image(head.logo, height: 30pt)
    if measure(logo).width > 100pt { logo = image(head.logo, width: 100pt) }
    grid(columns: (auto, 1fr), column-gutter: 8pt, align: bottom, logo, rows)
  }
}

#set text(font: fonts, size: 10pt, ligatures: false, number-width: "tabular", hyphenate: false)
#set sub(typographic: false, size: 7pt)
#set par(leading: 0.55em, spacing: 0.75em)
#set page(
  paper: paper,
  margin: (x: 17mm, top: head.height, bottom: 15mm),
  header-ascent: 11pt,
  header: title-block,
  footer: text(7pt, fill: quiet, head.footer),
)
#set heading(numbering: "1.1")
#show heading: set text(fill: ink)
#show heading.where(level: 1): set text(12.5pt)
#show heading.where(level: 1): set block(above: 16pt, below: 8pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading.where(level: 2): set block(above: 13pt, below: 6.5pt)
#show heading.where(level: 3): set text(10pt)
#show math.equation: set text(font: ("New Computer Modern Math", ..fonts))
#show math.frac: math.display // or the powers in a fraction within a fraction would be under 6 pt

#let z = text(fill: rgb("#9AA3AE"), "0")
#let e(body) = text(fill: rgb("#5B3F8C"), style: "italic", body)
#let p(body, digits) = [#body#h(digits * 0.465em)]
#let lead(body) = block(sticky: true, body)
#let remark(body) = block(above: 5pt, text(8.5pt, style: "italic", body))
#let caption(body) = block(sticky: true, below: 4pt, text(9.5pt, fill: ink, strong(body)))
// Short lines run on abreast. Only one that is wider than the page is broken.
#let worked(..lines) = block(sticky: true, breakable: false, inset: (left: 10pt), above: 6pt, below: 7pt, {
  set text(9.5pt, top-edge: "bounds", bottom-edge: "bounds")
  layout(room => {
    let whole(line) = if measure(line).width <= room.width { box(line) } else { box(width: 100%, line) }
    par(leading: 0.65em, lines.pos().map(whole).join(h(2.5em, weak: true)))
  })
})
#let tones = (
  good: (rgb("#E6F2E9"), rgb("#1D6B34")),
  caution: (rgb("#FDF1D6"), rgb("#7A5200")),
  bad: (rgb("#FBE3E0"), rgb("#A32014")),
)
#let toned(tone, body) = text(fill: tones.at(tone).last(), strong(body))
#let verdict(tone, body) = block(
  width: 100%, inset: 6pt, radius: 2pt, above: 7pt, below: 7pt,
  fill: tones.at(tone).first(), text(fill: tones.at(tone).last(), body),
)
#let grid-table(size, padding, widths, aligns, header, ..cells) = {
  set text(size)
  set sub(size: calc.max(6pt, size * 0.72))
  set par(leading: 0.4em)
  table(
    columns: widths, align: (x, y) => aligns.at(x) + if y == 0 { bottom } else { horizon }, stroke: none,
    inset: (x, y) => (
      left: if x > 0 and aligns.at(x) == left and aligns.at(x - 1) == right { 1.18em } else { padding },
      right: padding, y: 0.33em,
    ),
    fill: (x, y) => if y == 0 { wash },
    table.header(table.hline(stroke: 0.6pt + ink), ..header.map(strong), table.hline(stroke: 0.5pt + ink)),
    ..cells,
    table.hline(stroke: 0.6pt + ink),
  )
}
#let abreast(..parts) = grid(columns: parts.pos().len(), column-gutter: 14pt, ..parts)
#let shelf(widths, ..parts) = block(breakable: false, above: 10pt, grid(columns: widths, column-gutter: 14pt, ..parts))
// A narrow table stands beside its explanation, unless that would break a worked line.
#let beside(width, lines, words, table, after) = layout(room => {
  if lines.any(line => measure(text(9.5pt, line)).width > room.width - width - 26pt) { words + table + after } else {
    block(breakable: false, grid(columns: (1fr, width), column-gutter: 14pt, words + after, align(right, table)))
  }
})
#let signed(what) = [#line(length: 100%, stroke: 0.4pt + rule) #v(-4pt) #text(8pt, what)]
#let signatures = block(breakable: false, above: 0pt, inset: (top: 26pt), grid(
  columns: (1fr, 1fr), gutter: 24pt, signed("Prepared by, date"), signed("Checked by, date"),
))
#let across = table.hline(stroke: 0.3pt + rule)
#let down(x) = table.vline(x: x, stroke: 0.3pt + rule)
#let picture(name, words) = align(center, stack(spacing: 4pt, image(name), text(8.5pt, style: "italic", words)))
#let pictures(widths, ..parts) = block(breakable: false, width: 100%, above: 10pt, below: 10pt, grid(
  columns: widths, column-gutter: 12pt, align: bottom, ..parts,
))
