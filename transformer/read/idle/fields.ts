import type TS from 'typescript';
import type { Reader } from '../reader.js';
import type { Site } from '../shapes/site.js';
import { reportForeignOnData } from './foreign-decorators.js';
import { reportMarkerInData } from './markers.js';

/** Checks a field that is read from a request or from settings, or written to a response. */
export function reportIdleOnField(reader: Reader, field: TS.Declaration, direction: Site['direction']): void {
  if (direction === 'described') return;
  reportForeignOnData(reader, field, direction === 'result' ? 'result' : 'input');
  if (direction === 'body' || direction === 'text') reportMarkerInData(reader, field, direction);
}
