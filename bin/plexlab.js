#!/usr/bin/env node
import { existsSync } from 'node:fs';

const program = new URL('../dist/cli.js', import.meta.url);
if (existsSync(program)) await import(program.href);
else {
  console.error('plexlab: it has not been built yet. Run `npm ci` in its folder, or `npm start`.');
  process.exitCode = 2;
}
