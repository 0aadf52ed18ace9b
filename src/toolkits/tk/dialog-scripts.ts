// On X11 Tk's dialogs are Tcl procedures. These scripts change how they behave.

/** They wait in vwait, which would hold up Node. Here they run in coroutines, and a vwait in their own namespaces yields instead. */
export const WAIT_IN_COROUTINES: string = String.raw`
namespace eval ::async_gui {
  variable count 0
  variable waiting {}

  proc spawn {args} {
    variable count
    coroutine ::async_gui::dialog[incr count] {*}$args
  }
  proc show {done args} {
    set ::tk::dialog::file::pretendedFolder ""
    $done [catch {uplevel #0 $args} result] $result
  }
  proc wait {name} {
    if {![string match ::async_gui::dialog* [info coroutine]]} { tailcall ::vwait $name }
    variable waiting
    set me [info coroutine]
    dict set waiting $me $name
    trace add variable $name write [list ::async_gui::written $me]
    yield
    trace remove variable $name write [list ::async_gui::written $me]
    dict unset waiting $me
  }
  proc written {coroutine args} {
    after idle [list ::async_gui::resume $coroutine]
  }
  proc resume {coroutine} {
    if {[dict exists $::async_gui::waiting $coroutine]} $coroutine
  }
  proc dismiss {} {
    foreach {name coroutine} [lreverse $::async_gui::waiting] {
      set $name ""
      resume $coroutine
    }
  }

  auto_load ::tk::dialog::file::
  foreach space {::tk ::tk::dialog::file} { interp alias {} [set space]::vwait {} ::async_gui::wait }
  # These show message boxes of their own, such as the question before replacing a file.
  foreach name {VerifyFileName ListInvoke Done Update} {
    set name ::tk::dialog::file::$name
    if {[namespace which $name] eq ""} continue
    rename $name [set name]Blocking
    interp alias {} $name {} ::async_gui::spawn [set name]Blocking
  }
}`;

/** The file dialogs browse by changing the working folder, which threads share. Here they only pretend to. */
export const BROWSE_IN_PLACE: string = String.raw`
namespace eval ::tk::dialog::file {
  variable pretendedFolder ""
  proc pwd {} {
    variable pretendedFolder
    if {$pretendedFolder ne ""} { return $pretendedFolder }
    ::pwd
  }
  proc cd {path} {
    # normalize follows a link unless it is the last part.
    set path [file dirname [file normalize [file join [pwd] $path x]]]
    if {![file isdirectory $path] || ![file executable $path]} { error "cannot enter $path" }
    variable pretendedFolder $path
    if {$path eq [::pwd]} { set pretendedFolder "" }
  }
  namespace eval chooseDir { namespace path [namespace parent] }
}`;

/** Tcl 8 takes a name that begins with ~ for a user's home, and Tk 9 still guards against that. Here it needs a slash. */
export const ALLOW_TILDE: string = String.raw`
proc ::tk::dialog::file::JoinFile {path name} {
  set isLiteral [expr {[regexp {^~[^/]+$} $name] || ([string match ~* $name] && [file exists $path/$name])}]
  if {$isLiteral && [info tclversion] < 9} { set name ./$name }
  file join $path $name
}`;

/** Tk ties a dialog to its window only if that is shown. A window with this tag has it done when it appears. */
export const ATTACH_ON_MAP: string = String.raw`
bind AsyncGuiDialogParent <Map> {apply {{parent} {
  foreach dialog [lsearch -all -inline -regexp [winfo children $parent] {\.__tk_(_messagebox|filedialog)$}] {
    if {[wm state $dialog] ne "normal"} continue
    wm transient $dialog $parent
    raise $dialog
  }
}} %W}`;
