// The keys of Engine's internal members. Not names, which a subclass could take without knowing.

/** @internal */
export const TRACK: unique symbol = Symbol('track');
/** @internal */
export const ENVIRONMENT: unique symbol = Symbol('environment');
/** @internal */
export const AT_CLOSE: unique symbol = Symbol('atClose');
/** @internal */
export const JOBS: unique symbol = Symbol('jobs');
/** @internal */
export const IS_RUNNING: unique symbol = Symbol('isRunning');
/** @internal */
export const POOLS: unique symbol = Symbol('pools');
/** @internal */
export const WATCH_ERRORS: unique symbol = Symbol('watchErrors');
/** @internal */
export const IS_WOKEN: unique symbol = Symbol('isWoken');
