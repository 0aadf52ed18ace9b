import { type Channel, channel } from 'node:diagnostics_channel';

/** Where the lives of jobs are published. docs/debugging.md lists the messages. */
export const jobChannels: Record<'start' | 'resume' | 'suspend' | 'end', Channel> = {
  start: channel('async-gui:job:start'),
  resume: channel('async-gui:job:resume'),
  suspend: channel('async-gui:job:suspend'),
  end: channel('async-gui:job:end'),
};
