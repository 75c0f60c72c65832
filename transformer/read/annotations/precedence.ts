import type TS from 'typescript';
import { idleAnnotation, invalidAnnotation } from '../../diagnostics/catalogue.js';
import { asWarning } from '../../diagnostics/diagnostic.js';
import type { AnnotationUse, MethodAnnotation } from '../../model/annotation.js';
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
  const owner = places[0]?.parent;
  const isInOwner = (distance: number): boolean => distance === 0 || places[distance] === owner;
  return written.flatMap(({ read, distance }, index) => {
    const earlier = written.slice(0, index);
    const rival = earlier.find((other) => contradict(other.read, read));
    const isRestated = earlier.some((other) => other.read.definition === read.definition);
    // Whoever reads the method's class sees only the annotation that is lifted.
    const isLifted = rival?.read.definition.excludes.includes(read.definition.symbol) && !isRestated;
    if (rival && isLifted && isInOwner(distance) && !isInOwner(rival.distance))
      reportLifted(reader, read.use, rival.read.use, label);
    if (rival?.distance === distance) {
      const { location, type, isOnClass } = read.use;
      reader.report(
        invalidAnnotation.contradicts(location, type.name, rival.read.use.type.name, isOnClass ? 'one class' : label),
      );
    } else if (rival || isRestated) return [];
    return { read, distance, overrides: written.slice(index + 1).some((other) => contradict(other.read, read)) };
  });
}

/** It is reported in the subclass, since the base class may be a library's. */
function reportLifted(reader: Reader, lifted: AnnotationUse, winner: AnnotationUse, label: string): void {
  const { location } = winner.isOnClass ? winner : lifted;
  reader.report(
    asWarning(idleAnnotation.lifted(location, lifted.type.name, winner.type.name, label, winner.isOnClass)),
  );
}
