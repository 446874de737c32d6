"""The statement of theory, and the assumptions about members, as far as the model uses them."""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.model.filling import profile_of
from calcsheets.model.frame import Frame
from calcsheets.working.document import Working


def theory(frame: Frame, working: Working) -> str:
    """``working`` is the finished calculation."""
    is_linear = not (frame.second_order or frame.acts.any() or frame.pushes_only.any() or frame.bed_lifts.any())
    order = "second order (sway and bowing)" if frame.second_order else "first order"
    has_shear = bool(frame.shear_flexibility.any())
    has_buckling = any(candidate.quantity == "critical factor" for candidate in working.candidates)
    used = {
        "shear deformation": has_shear,
        "haunches": bool(frame.tapers),
        "flexible joints": bool(frame.end_flexibility.any()),
        "elastic beds": frame.has_beds,
        "bars that go slack": bool(frame.acts.any()),
        "lift-off": bool(frame.pushes_only.any() or frame.bed_lifts.any()),
        "the elastic critical load": has_buckling,
    }
    included = [name for name, is_used in used.items() if is_used]
    left_out = [name for name, is_used in (("shear deformation", has_shear), ("buckling", has_buckling)) if not is_used]
    text = f"The theory is {'linear elastic' if is_linear else 'elastic'}, {order} and plane"
    if included:
        text += f", with {_joined(included)}"
    if left_out:
        text += f", {'and ' if included else ''}without {' or '.join(left_out)}"
    return f"{text}.{_on_axial_deformation(frame)}"


def _on_axial_deformation(frame: Frame) -> str:
    """Nothing for a level beam, whose bending and deflection do not depend on it."""
    is_level = np.ptp(frame.xy[:, 1]) <= 1e-9 * frame.size
    if is_level or not frame.rigid.any():
        return ""
    if frame.rigid.all():
        return " Axial deformation is left out."
    return f" Axial deformation is left out in {frame.rigid.sum()} of the {len(frame.members)} members."


def member_notes(analysis: Analysis) -> list[str]:
    frame, sections = analysis.frame, analysis.inputs["Sections"]
    notes = []
    if frame.tapers:
        notes.append("A haunched member's axis is straight. Its web and flanges keep their thickness.")
    profiles = (profile_of(sections, row) for row in np.unique(frame.section_rows).tolist())
    assumed = {profile.name: profile.assumed for profile in profiles if profile and profile.assumed}
    if assumed:
        each = "; ".join(f"{name}, {words}" for name, words in assumed.items())
        notes.append(f"Assumed where a profile's name does not say: {each}.")
    return notes


def _joined(words: list[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"
