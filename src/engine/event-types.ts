// How the compiler learns what a widget's events give. None of this exists at run time.

export declare const EVENT_TYPES: unique symbol;

/** A widget whose class declares the value of each event, by name. */
export interface TypedSource {
  readonly [EVENT_TYPES]: object;
}

export type EventName<Source extends TypedSource> = keyof Source[typeof EVENT_TYPES] & string;

/**
 * What the event gives: `Expected`, if the place of the call asks for a type, and else what the source declares. A
 * source that has no type declares nothing.
 */
export type EventValue<
  Source extends TypedSource,
  Name extends EventName<Source>,
  Expected = unknown,
> = unknown extends Expected
  ? unknown extends Source
    ? unknown
    : Source[typeof EVENT_TYPES][Name]
  : Expected;
