// The file that a worker thread or process starts with.
import { isMainThread } from 'node:worker_threads';
import { useCompileCache } from '../../platform/compile-cache.js';
import { markAsWorker } from '../common/worker-identity.js';
import { connectProcess, connectThread } from './connect.js';
import { Server } from './server.js';

markAsWorker();
useCompileCache();
new Server(isMainThread ? connectProcess : connectThread).announce();
