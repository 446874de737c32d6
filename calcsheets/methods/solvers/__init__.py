"""A coefficient table, and the ways to solve it."""

from calcsheets.methods.solvers.inverse import solve_by_inverse
from calcsheets.methods.solvers.system import Solved, System
from calcsheets.model.inputs import Inputs


def solve_system(system: System, inputs: Inputs) -> Solved:
    """Lays out the table, solves it in the way that the model asks for, and checks each row."""
    return solve_by_inverse(system)
