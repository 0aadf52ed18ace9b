// Does the set-up that the runs under Wine, Tk 9 and other versions of Node cannot do at the same time, since apt and
// micromamba each allow one caller.
import { fetchNode, NODE_VERSIONS } from './fetch-node.js';
import { setUpTk9, setUpWine } from './setup.js';

await setUpWine();
await setUpTk9();
for (const version of Object.values(NODE_VERSIONS)) await fetchNode(version);
