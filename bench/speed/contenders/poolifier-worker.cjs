// CommonJS, since a cluster's worker that is an ES module starts too late to hear the pool's first message.
const { isMainThread } = require('node:worker_threads');
const { ClusterWorker, ThreadWorker } = require('poolifier');

module.exports = new (isMainThread ? ClusterWorker : ThreadWorker)({ ...require('../work.js') });
