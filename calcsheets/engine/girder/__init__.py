"""Free vibration of a straight or curved girder by Sado and Nomachi's three-stress equations.

Looking along the axis: deflection f is down, twist θ drops the right edge, and the curvature c is positive when the
centre is on the right. M = −EI (f'' − c θ) is sagging, and B = −ECw (θ' + c f')'.
"""
