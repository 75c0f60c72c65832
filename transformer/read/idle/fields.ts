import type TS from 'typescript';
import type { Reader } from '../reader.js';
import type { ShapeContext } from '../shapes/shape-context.js';
import { reportForeignOnData } from './foreign-decorators.js';
import { reportMarkerInData } from './markers.js';

/** Checks a field that is read from a request or from settings, or written to a response. */
export function reportIdleOnField(reader: Reader, field: TS.Declaration, direction: ShapeContext['direction']): void {
  if (direction === 'described') return;
  reportForeignOnData(reader, field, direction === 'result' ? 'result' : 'input');
  if (direction === 'body' || direction === 'text') reportMarkerInData(reader, field, direction);
}
