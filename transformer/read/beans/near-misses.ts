import type TS from 'typescript';
import type { Component, NearMiss } from '../../model/component.js';
import { fits, keyOf, keyOfWanted } from '../../model/types.js';
import { hasModifier, locate, stablePerReader, type Reader } from '../reader.js';
import { sourcePackagesOf } from '../source/source-packages.js';
import { instanceType, nameOfDeclaration, supertypesOf, wantedType } from '../types/declared-types.js';

/** A class of the project, and whether it is a bean. */
export interface KnownClass {
  readonly declaration: TS.ClassLikeDeclaration;
  readonly status: NearMiss['status'];
  /** The status that it has once it is marked as a bean, which its file decides. */
  readonly statusIfMarked: NearMiss['status'];
  /** What its `@Bean` methods return. */
  readonly made: readonly TS.Type[];
}

const MOST_SHOWN = 4;

const rankOf = ({ reason }: NearMiss): number => (reason === 'unlisted' ? 0 : reason === 'same-shape' ? 2 : 1);

const wantedTypes = stablePerReader(() => new Set<TS.Type>());

export function noteWanted(reader: Reader, type: TS.Type): void {
  wantedTypes(reader).add(type);
}

/** Structural comparison needs the checker, so it is done in this phase, and only for wanted types that no bean has. */
export function findNearMisses(
  reader: Reader,
  classes: readonly KnownClass[],
  components: readonly Component[],
): Record<string, NearMiss[]> {
  const { ts } = reader;
  const provided = new Set(components.flatMap(({ types }) => types.map(keyOf)));
  const missed = [...wantedTypes(reader)].filter(
    (type) =>
      type.flags & ts.TypeFlags.StructuredType &&
      !wantedType(reader, type).parts.every((part) => provided.has(keyOf(part))),
  );
  const concrete =
    missed.length === 0
      ? []
      : classes.filter(({ declaration }) => !hasModifier(reader, declaration, ts.ModifierFlags.Abstract));
  const entries = missed.map((type) => {
    const misses = concrete.flatMap((known) => nearMiss(reader, known, type) ?? []);
    const likeliestFirst = misses.sort((a, b) => rankOf(a) - rankOf(b));
    return [keyOfWanted(wantedType(reader, type)), likeliestFirst.slice(0, MOST_SHOWN)] as const;
  });
  return Object.fromEntries(entries);
}

function nearMiss(reader: Reader, known: KnownClass, wanted: TS.Type): NearMiss | undefined {
  const { declaration, status, statusIfMarked } = known;
  const reason = reasonFor(reader, known, wanted);
  return (
    reason && {
      reason,
      status: statusIfMarked === 'bean' ? status : statusIfMarked,
      packageName: sourcePackagesOf(reader.ts, reader.original).get(declaration.getSourceFile().fileName)?.name,
      label: declaration.name?.text ?? 'A class',
      location: locate(reader, declaration.name ?? declaration),
    }
  );
}

function reasonFor(
  reader: Reader,
  { declaration, status, made }: KnownClass,
  wanted: TS.Type,
): NearMiss['reason'] | undefined {
  const type = instanceType(reader, declaration);
  const has = supertypesOf(reader, type);
  const { parts } = wantedType(reader, wanted);
  const isWanted = (types: typeof has): boolean => parts.every((part) => types.some((own) => fits(own, part)));
  if (isWanted(has)) return status === 'bean' ? undefined : status;
  if (status === 'unlisted' && made.some((one) => isWanted(supertypesOf(reader, one)))) return 'unlisted';
  if (status === 'bean') {
    if (parts.every((part) => has.some((own) => own.declaration === part.declaration))) return 'other-arguments';
    const names = has.map((own) => nameOfDeclaration(own.declaration));
    if (parts.every((part) => names.includes(nameOfDeclaration(part.declaration) || '#'))) return 'same-name';
  }
  const saysSomething = wanted.getProperties().some(({ flags }) => !(flags & reader.ts.SymbolFlags.Optional));
  return saysSomething && reader.checker.isTypeAssignableTo(type, wanted) ? 'same-shape' : undefined;
}
