import type { Program } from '../zos/step/program.ts';
import { dfsort } from './dfsort/dfsort.ts';
import { iebgener } from './iebgener/iebgener.ts';
import { iefbr14 } from './iefbr14/iefbr14.ts';
import { labpgm } from './labpgm/labpgm.ts';

export const PROGRAMS: readonly Program[] = [dfsort, iebgener, iefbr14, labpgm];
