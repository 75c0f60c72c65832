import type TS from 'typescript';
import { invalidAnnotation } from '../../diagnostics/catalogue.js';
import type { MethodAnnotation } from '../../model/annotation.js';
import type { Reader } from '../reader.js';
import { annotationUsesOf, type ReadUse } from './uses.js';

export interface ApplicableUse extends Pick<MethodAnnotation, 'distance' | 'overrides'> {
  readonly read: ReadUse;
}

const contradict = ({ definition: a }: ReadUse, { definition: b }: ReadUse): boolean =>
  a.excludes.includes(b.symbol) || b.excludes.includes(a.symbol);

/**
 * The annotations that apply to a method, of those written at `places`, the nearest first. One is overridden by a nearer
 * use of itself, or of an annotation that contradicts it.
 */
export function applicableUses(reader: Reader, places: readonly TS.Node[], label: string): ApplicableUse[] {
  const written = places.flatMap((node, distance) =>
    annotationUsesOf(reader, node).map((read) => ({ read, distance })),
  );
  return written.flatMap(({ read, distance }, index) => {
    const earlier = written.slice(0, index);
    const rival = earlier.find((other) => contradict(other.read, read));
    if (rival?.distance === distance) {
      const { location, type, isOnClass } = read.use;
      reader.report(
        invalidAnnotation.contradicts(location, type.name, rival.read.use.type.name, isOnClass ? 'one class' : label),
      );
    } else if (rival || earlier.some((other) => other.read.definition === read.definition)) return [];
    return { read, distance, overrides: written.slice(index + 1).some((other) => contradict(other.read, read)) };
  });
}
