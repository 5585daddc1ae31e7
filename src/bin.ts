#!/usr/bin/env node
// The command and the server are on one floor, and meet only here.
import { main } from './cli/main.js';

process.exitCode = await main(async (study, options) => (await import('./server/serve.js')).serve(study, options));
