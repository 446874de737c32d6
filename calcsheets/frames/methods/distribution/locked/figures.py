"""A picture of each sway."""

from calcsheets.frames.drawings import outline
from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.distribution.locked.movements import Freedom, move_of
from calcsheets.model.frame import Frame
from calcsheets.working.figures import Drawing, Item, Line, Point


def sway_drawing(frame: Frame, live: LiveFrame, freedom: Freedom) -> Drawing:
    def moved(joint: Joint) -> Point:
        scale = 0.06 * frame.size / freedom.reach.value
        ux, uy = (move_of(freedom.shape, joint, axis).value * scale for axis in (0, 1))
        return joint.x.value + ux, joint.y.value + uy

    def items() -> list[Item]:
        return [*outline(frame, "ghost"), *(Line([moved(e.joint) for e in m.ends], "shape") for m in live.members)]

    return Drawing(f"{freedom.name}: the displacement of the joints and chords", items)
