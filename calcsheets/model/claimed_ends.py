"""In Claims, a label such as MBA or BA stands for a quantity, a member and a node."""

from calcsheets.model.end_labels import End, EndLabels
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems
from calcsheets.model.table import InputTable
from calcsheets.model.values import BadValue, choice_of


def resolve_claimed_ends(inputs: Inputs, problems: Problems) -> None:
    """Writes each label out in full. It may stand under quantity, member or node."""
    claims, members = inputs["Claims"], inputs.tables.get("Members")
    if not claims:
        return
    names = members["member"] if members else []
    ends = list(zip(members["start"], members["end"], strict=True)) if members else []
    labels, nodes = EndLabels(ends), set(inputs["Nodes"]["node"] if members else ())
    field = claims.columns["quantity"].field
    for row in range(len(claims)):
        quantity, member, node = (claims[name][row] for name in ("quantity", "member", "node"))
        end: End | None = None
        if quantity is not None and quantity not in field.choices:
            end = labels.find(quantity)
            if end is None:
                try:
                    choice_of(quantity, field)
                except BadValue as error:
                    advice = " An end moment may be named by its member's two nodes, as MAB." if members else ""
                    problems.error(claims.cell(row, "quantity"), f"{error}{advice}")
                continue
            _put(claims, row, "quantity", "end moment")
            is_elsewhere = node not in (None, ends[end.member][end.side]) or member not in (None, names[end.member])
            if is_elsewhere and (member is None or labels.find(member) != end):
                message = f"'{quantity}' names another end than this row's member and node. Clear or correct them."
                problems.error(claims.cell(row, "quantity"), message)
        elif member is not None and (member not in names or (quantity == "end moment" and node is None)):
            end = labels.find(member)
            if end and member in names and (names[end.member] != member or claims["at"][row] is not None):
                end = None
        elif member is None and node is not None and node not in nodes:
            end = labels.find(node)
            node = None
        if end is None:
            continue
        _put(claims, row, "member", names[end.member])
        if node is None and claims["at"][row] is None:
            _put(claims, row, "node", ends[end.member][end.side])
        elif node is None and end.side:
            message = f"Distances run from the member's start. Name the member as '{names[end.member]}', or clear this."
            problems.error(claims.cell(row, "at"), message)


def _put(table: InputTable, row: int, name: str, value: str) -> None:
    if name not in table.columns:
        table.columns[name] = table.blank_column(name, table.columns["quantity"].position)
    table.columns[name].typed[row] = table.columns[name].values[row] = value
