"""X has one mouse, so fingers are fed to Kivy where its input providers would."""

from kivy.base import EventLoop
from kivy.core.window import Window
from kivy.input import MotionEvent


class Finger(MotionEvent):
    def __init__(self):
        super().__init__("test", id(self), (0, 0), is_touch=True, type_id="touch")

    def depack(self, point):
        self.sx, self.sy = point[0] / Window.width, point[1] / Window.height
        self.profile = ["pos"]
        super().depack(point)

    def send(self, kind, x, y):
        self.move((x, y))
        EventLoop.post_dispatch_input(kind, self)
