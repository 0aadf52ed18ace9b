export type { TaskInfo, WorkerInfo } from '../tasks/common/channels.js';
export type { WorkerStats } from '../tasks/pool/activity.js';
export { formatJobTree, type JobNode, jobTree } from './job-tree.js';
export type { ChannelMessages } from './messages.js';
export { type PoolStats, poolStats } from './pool-stats.js';
