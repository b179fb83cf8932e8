// Prints the peak resident memory, in bytes, of one load by one tool. The workload comes on standard input.
import fs from 'node:fs';
import { tools } from './tools.mjs';

await tools[process.argv[2]](JSON.parse(fs.readFileSync(0, 'utf8')));
console.log(process.resourceUsage().maxRSS * 1024);
