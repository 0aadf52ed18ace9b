import { isMainThread } from 'node:worker_threads';
import { ClusterWorker, ThreadWorker } from 'poolifier';
import * as work from '../work.js';

export default new (isMainThread ? ClusterWorker : ThreadWorker)({ ...work });
