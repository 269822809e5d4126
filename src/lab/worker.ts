import { parentPort, workerData } from 'node:worker_threads';
import type { LabOptions } from './protocol.ts';
import { serveLab } from './server.ts';

const port = parentPort!;
port.on(
  'message',
  serveLab(workerData as LabOptions, (message) => port.postMessage(message)),
);
