// Tcl procedures for the test driver. A loop in Tcl takes a fraction of the time of one call from here for each step.

/** Gives, for each widget, its path, class, whether it is mapped and a toplevel, its geometry, and its number of children. */
export const SURVEY: string = String.raw`{} {
  update idletasks
  set found {}
  set left .
  while {[llength $left]} {
    set left [lassign $left w]
    set children [winfo children $w]
    lappend found $w [winfo class $w] [winfo ismapped $w] [expr {[winfo toplevel $w] eq $w}] \
      [winfo x $w] [winfo y $w] [winfo width $w] [winfo height $w] [llength $children]
    set left [concat $children $left]
  }
  return $found
}`;

/**
 * Tk does not say where a tab or a heading is, but only what is at a point. This tries the points of a grid, but for those
 * in the hole, and gives the corners of those for which the command's answer is the wanted one.
 */
export const SCAN: string = String.raw`{command wanted width height hole} {
  lassign $hole left top right bottom
  set xs {}
  set ys {}
  for {set y 1} {$y < $height} {incr y 3} {
    for {set x 1} {$x < $width} {incr x 3} {
      if {$y >= $top && $y < $bottom && $x >= $left && $x < $right} {
        set x $right
      } elseif {[{*}$command $x $y] eq $wanted} {
        lappend xs $x
        lappend ys $y
      }
    }
  }
  if {![llength $xs]} return
  list [tcl::mathfunc::min {*}$xs] [lindex $ys 0] [tcl::mathfunc::max {*}$xs] [lindex $ys end]
}`;

/** Gives the column whose heading is at a point of a treeview. */
export const HEADING_AT: string = String.raw`{w x y} {
  if {[$w identify region $x $y] eq "heading"} { $w identify column $x $y }
}`;
