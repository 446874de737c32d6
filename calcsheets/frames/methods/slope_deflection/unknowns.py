"""The groups of rows of the full table, and its columns in order: M, θ, R, then N and S, then the supports'."""

from enum import StrEnum

from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.parts import End, Joint
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.frame import Frame
from calcsheets.model.units import ANGLE, FORCE, LENGTH, MOMENT
from calcsheets.working.symbols import sub


class Rows(StrEnum):
    """The groups of equations, with their printed names."""

    END_MOMENTS = "End moments"
    JOINTS = "Joints"
    FORCES = "Forces"
    SHEARS = "Shears"
    CLOSURES = "Closures"
    SELF_STRESS = "Self-stress"


def count_unknowns(frame: Frame, square: bool) -> int:
    beams = ~frame.bar
    sliding = (frame.angles % 90 != 0) & ~frame.held[:, :2].all(axis=1)
    return int(
        2 * beams.sum()
        + frame.hinged[beams].sum()
        + (frame.turns & ~frame.held[:, 2]).sum()
        + len(beams)
        + (0 if square else len(beams) + beams.sum())
        + (frame.springs[~sliding, :2] > 0).sum()
        + 2 * sliding.sum()
    )


def slides_at_an_angle(joint: Joint) -> bool:
    """Such a support is an edge of both graphs, with an unknown for each of its axes: a movement, or a reaction."""
    return joint.inclined and not all(slide.held for slide in joint.slides)


class Unknowns:
    """In second order a bar has a shear too, from its tension on its rotated chord."""

    def __init__(self, frame: LiveFrame, second_order: bool = False) -> None:
        beams = [member for member in frame.members if not member.bar]
        ends = [end for member in beams for end in member.ends]
        self.moments = {end: Unknown(sub("M", end.tag), f"Moment in {end.label}", MOMENT, "M") for end in ends}
        self.joint_rotations = {
            joint: Unknown(sub("θ", joint.name), f"Rotation of joint {joint.name}", ANGLE, "θ")
            for joint in frame.joints
            if joint.turns and not (joint.spin and joint.spin.held)
        }
        self.hinge_rotations = {
            end: Unknown(sub("φ", end.tag), f"Rotation of the hinged end of {end.label}", ANGLE, "θ")
            for end in ends
            if end.hinged
        }
        self.chords = {m: Unknown(sub("R", m.number), f"Chord rotation of {m.name}", ANGLE, "R") for m in frame.members}
        long = not frame.square
        self.axial = {
            m: Unknown(sub("N", m.number), f"Mean tension in {m.name}", FORCE, "N") for m in frame.members if long
        }
        sheared, source = (frame.members, "end moments and sway") if second_order else (beams, "end moments")
        self.shears = {
            m: Unknown(sub("S", m.number), f"Shear from {source} in {m.name}", FORCE, "S") for m in sheared if long
        }
        self.supports = {}
        for joint in frame.joints:
            for slide in joint.slides:
                axis = "xy"[slide.axis] + "′" * (joint.inclined or slide.direction[slide.axis].value != 1)
                if slide.held and slides_at_an_angle(joint):
                    unknown = Unknown(sub("H", axis + joint.name), f"Reaction along {axis} at {joint.name}", FORCE, "d")
                elif slide.stiffness is not None or slides_at_an_angle(joint):
                    what = "Slide" if slide.stiffness is None else "Spring's movement"
                    unknown = Unknown(sub("d", axis + joint.name), f"{what} along {axis} at {joint.name}", LENGTH, "d")
                else:
                    continue
                self.supports[slide] = unknown
        groups = (
            self.moments,
            self.joint_rotations,
            self.hinge_rotations,
            self.chords,
            self.axial,
            self.shears,
            self.supports,
        )
        self.all: list[Unknown] = [unknown for group in groups for unknown in group.values()]

    def rotation(self, end: End) -> Unknown | None:
        """None if the end is built in."""
        return self.hinge_rotations[end] if end.hinged else self.joint_rotations.get(end.joint)
