import { Job } from './job.js';

/** A job that is already cancelled. As the first value of a field, it saves a check before `cancel()`. */
export const dummyJob: Job<never> = new Job<never>(new Promise(() => {}));
dummyJob.cancel();
