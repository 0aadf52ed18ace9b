<?xml version="1.0" encoding="UTF-8"?>
<!-- Windows get frames and the middle of the screen, so a point in a window is never the same point on the screen. -->
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <focus>
    <focusNew>yes</focusNew>
    <followMouse>no</followMouse>
  </focus>
  <placement>
    <policy>Smart</policy>
    <center>yes</center>
  </placement>
  <theme>
    <animateIconify>no</animateIconify>
  </theme>
  <desktops>
    <number>1</number>
  </desktops>
  <!-- Empty sections take away the built-in bindings, so all input reaches the program. -->
  <keyboard />
  <mouse />
</openbox_config>
