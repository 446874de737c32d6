"""The formulas printed above the tables: the textbook's if every member is uniform, or else the general ones."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """Each field is a formula or a phrase that depends on how the members bend."""

    moment_row: str  # the slope-deflection equation, with the unknowns on the left
    bracket: str  # what multiplies m in an end moment
    known_bracket: str  # the same, with the chord rotation R_0 that is known beforehand
    sway_row: str  # the left side of a sway's row in the storey table
    released_bracket: str  # the bracket when the far end is free to rotate
    held_bracket: str  # and what that takes the place of
    end_rotation: str  # from the chord, in the end moments
    stiffness: str
    stiffness_in_words: str
    end_stiffnesses: str  # the near and the far one, in the displacement table
    carried_part: str  # how much of a moment is carried over, in words
    carry_over: str  # the same as a factor
    carried_sum: str  # the start of a sum of carried moments
    product_sum: str  # and of moments that are carried there and back
    nine_point: str  # the left side of the joint index's reduced equation
    carried_balance: str
    trial_sway: str  # the greatest end moment of a sway with R = 1
    product_integral: str
    span_rotations: tuple[str, str]  # of the start and of the end, over ±g
    matrix_terms: str
    matrix_terms_with_hinge: str


UNIFORM = Notation(
    moment_row="M_{ij} − 2 m θ_i − m θ_j + 3 m R = C_{ij}",
    bracket="(2 θ_i + θ_j − 3 R)",
    known_bracket="(2 θ_i + θ_j − 3 R_0)",
    sway_row="−3 Σ k r (θ_i + θ_j − 2 R)",
    released_bracket="1.5 (θ − R)",
    held_bracket="2 θ + θ′ − 3 R",
    end_rotation="(2 (M_{ij} − C_{ij}) − (M_{ji} − C_{ji}))/(3 m)",
    stiffness="K = (4 EI)/L; K = (3 EI)/L",
    stiffness_in_words="4EI/L, or 3EI/L if the far end is released",
    end_stiffnesses="k_i = (4 EI)/L; k_f = (2 EI)/L",
    carried_part="half",
    carry_over="½",
    carried_sum="½ Σ",
    product_sum="¼ Σ",
    nine_point="P_0 − ¼ Σ α_{a0} Σ α_{ba} P_b",
    carried_balance="T = B/2",
    trial_sway="(3 m r)",
    product_integral="g [M_{ia} (2 M_{ka} + M_{kb}) + M_{ib} (M_{ka} + 2 M_{kb})]",
    span_rotations=("(2 C_i − C_j)", "(2 C_j − C_i)"),
    matrix_terms="k_s = (6 m)/L^2; k_c = (3 m)/L; k_n = 2 m; k_f = m",
    matrix_terms_with_hinge="With one hinge, the factors 6, 3 and 2 are all 1.5.",
)

GENERAL = Notation(
    moment_row="M_{ij} − a_i m θ_i − b m θ_j + (a_i + b) m R = C_{ij}",
    bracket="(a_i θ_i + b θ_j − (a_i + b) R)",
    known_bracket="(a_i θ_i + b θ_j − (a_i + b) R_0)",
    sway_row="−Σ k r ((a_i + b) (θ_i − R) + (a_j + b) (θ_j − R))",
    released_bracket="(a − b²/a′) (θ − R)",
    held_bracket="a θ + b θ′ − (a + b) R",
    end_rotation="(a_j (M_{ij} − C_{ij}) − b (M_{ji} − C_{ji}))/((a_i a_j − b^2) m)",
    stiffness="K = a_i m; K = (a_i − b^2/a_j) m",
    stiffness_in_words="m = 2EI/L times the member's near factor a, less b²/a′ if the far end is released",
    end_stiffnesses="k_i = a_i m; k_f = b m",
    carried_part="the carry-over factor's share",
    carry_over="c",
    carried_sum="Σ c",
    product_sum="Σ c c′",
    nine_point="P_0 − Σ c α_{a0} Σ c α_{ba} P_b",
    carried_balance="T = c B; c = b/a_i",
    trial_sway="((a + b) m r)",
    product_integral="(3 g [M_{ia} (a_j M_{ka} + b M_{kb}) + M_{ib} (b M_{ka} + a_i M_{kb})])/(a_i a_j − b^2)",
    span_rotations=("(3 (a_j C_i − b C_j))/(a_i a_j − b^2)", "(3 (a_i C_j − b C_i))/(a_i a_j − b^2)"),
    matrix_terms="k_s = ((a_i + a_j + 2 b) m)/L^2; k_c = ((a + b) m)/L; k_n = a m; k_f = b m",
    matrix_terms_with_hinge="With one hinge, each factor is a − b²/a′ of the joined end, and k_f is 0.",
)
