import { buttonsInMask, type PointerReport } from '../../engine/geometry.js';
import { Watchers } from '../../engine/watchers.js';
import { guard } from '../../util/guard.js';
import {
  type GdkEvent,
  type Gi,
  type GtkObject,
  type Surface,
  type Widget,
  type Window,
  windowOf,
} from './gi.js';
import type { GtkLayout } from './layout.js';

type Kind = 'down' | 'move' | 'up';
type Listener = (report: PointerReport<GtkObject>) => boolean;

/** By GdkEventType. */
const KINDS: Record<3 | 4, Record<number, Kind | undefined>> = {
  3: { 3: 'move', 4: 'down', 7: 'up' },
  4: { 1: 'move', 2: 'down', 3: 'up' },
};
/** GTK 3 sends these as well as the press, for a double and a triple click. */
const REPEATED_PRESSES = new Set([5, 6]);
/** GTK 3's masks for a move with a button down, a press and a release. */
const MOUSE_EVENTS = (1 << 4) | (1 << 8) | (1 << 9);
const CAPTURE_PHASE = 1;
const ALL_POINTING = 7;

/** GTK 3 has one handler for all events, which cannot be given back. So there is one for the process. */
let gtk3Filters: Watchers<GdkEvent> | undefined;

/** The mouse in all of GTK's windows. */
export class GtkPointers {
  readonly #gi: Gi;
  readonly #layout: GtkLayout;
  readonly #report: (error: unknown) => void;
  readonly #listeners = new Watchers<PointerReport<GtkObject>>();
  readonly #adopted = new WeakSet<Window>();
  /** Where the buttons went down. */
  #window: Window | undefined;
  #grabbing = false;
  #tookPress = false;

  constructor(gi: Gi, layout: GtkLayout, report: (error: unknown) => void) {
    this.#gi = gi;
    this.#layout = layout;
    this.#report = report;
  }

  watch(listener: Listener): () => void {
    const { Gdk, Gtk, version } = this.#gi;
    const stop = this.#listeners.add(listener, () => stopFiltering?.());
    for (const window of Gtk.Window.listToplevels()) this.adopt(window);
    if (version === 3 && !gtk3Filters) {
      const filters = (gtk3Filters = new Watchers<GdkEvent>());
      Gdk.Event.handlerSet((event) => void (filters.offer(event) || Gtk.mainDoEvent(event)));
    }
    const stopFiltering = gtk3Filters?.add(this.#onGtk3Event);
    return stop;
  }

  /** Makes sure that a window's mouse events come here, if they are wanted. */
  adopt(window: Window): void {
    if (this.#listeners.empty || this.#adopted.has(window)) return;
    this.#adopted.add(window);
    if (this.#gi.version === 3) return window.addEvents(MOUSE_EVENTS);
    const controller = new this.#gi.Gtk.EventControllerLegacy({ propagationPhase: CAPTURE_PHASE });
    controller.connect('event', (event) => this.#guard(() => this.#onGtk4Event(window, event as GdkEvent)));
    window.addController(controller);
  }

  capture(pressed: Widget): void {
    if (this.#gi.version === 3) {
      // A moment's grab makes the other widgets cancel their gestures.
      const holder = new this.#gi.Gtk.Invisible();
      holder.grabAdd();
      holder.grabRemove();
      holder.destroy();
      return void (this.#window && this.#grab(this.#window.getWindow()));
    }
    for (let widget: Widget | null = pressed; widget; widget = widget.getParent()) {
      const controllers = widget.observeControllers();
      for (let index = 0; index < controllers.getNItems(); index++) controllers.getItem(index).reset();
    }
  }

  readonly #onGtk3Event = (event: GdkEvent): boolean => {
    if (REPEATED_PRESSES.has(event.type)) return this.#tookPress;
    const kind = KINDS[3][event.type];
    if (kind === 'down') this.#tookPress = false;
    return (
      kind !== undefined &&
      this.#guard(() => {
        const { Gtk } = this.#gi;
        const buttons = buttonsInMask(event.getState()[1]);
        if (kind === 'down' && buttons.length === 0) {
          const [widget, modal] = [Gtk.getEventWidget(event), Gtk.grabGetCurrent()];
          const window = widget ? (windowOf(widget) as Window) : undefined;
          this.#window = modal && windowOf(modal) !== window ? undefined : window;
          // With it, GTK 3 can hold a move back until the next event.
          event.getWindow().setEventCompression(false);
          // Else a widget that asked for presses alone would keep the rest from coming.
          if (this.#window && (event.getWindow().getEvents() & MOUSE_EVENTS) !== MOUSE_EVENTS)
            this.#grab(event.getWindow());
        }
        const surface = this.#window?.getWindow();
        if (!surface) return false;
        const [[, left, top], [, x, y]] = [surface.getOrigin(), event.getRootCoords()];
        return this.#tell(kind, x - left, y - top, (event.getButton() as [boolean, number])[1], buttons);
      })
    );
  };

  #onGtk4Event(window: Window, event: GdkEvent): boolean {
    const kind = KINDS[4][event.getEventType()];
    if (!kind || event.getSurface() !== window.getSurface()) return false;
    const buttons = buttonsInMask(event.getModifierState());
    if (kind === 'down' && buttons.length === 0) this.#window = window;
    if (!this.#window) return false;
    const [[, x, y], [left, top]] = [event.getPosition(), window.getSurfaceTransform()];
    return this.#tell(kind, x - left, y - top, kind === 'move' ? 0 : (event.getButton() as number), buttons);
  }

  #tell(kind: Kind, x: number, y: number, button: number, buttons: number[]): boolean {
    if (button > 3) return false;
    const target = kind === 'down' ? this.#layout.widgetAt(this.#window!, x, y) : undefined;
    if (kind !== 'down' && buttons.every((held) => held === button)) {
      if (this.#grabbing) this.#gi.Gdk.Display.getDefault().getDefaultSeat().ungrab();
      this.#grabbing = false;
      this.#window = undefined;
    }
    const report = { kind, id: 0, x, y, ...(kind === 'move' ? { buttons } : { button, target }) };
    const taken = this.#listeners.offer(report);
    if (kind === 'down') this.#tookPress = taken;
    return taken;
  }

  /** GTK 3 would stop sending events once the pressed widget is moved. */
  #grab(surface: Surface): void {
    this.#grabbing = true;
    surface.setEventCompression(false);
    this.#gi.Gdk.Display.getDefault().getDefaultSeat().grab(surface, ALL_POINTING, false, null, null, null);
  }

  /** node-gtk ends the process if a handler throws. */
  #guard(handle: () => boolean): boolean {
    return guard(handle, this.#report) ?? false;
  }
}
