import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { unionMembersOf } from '../types/declared-types.js';
import { follow } from '../types/markers.js';
import type { TypeSyntax } from './type-syntax.js';
import { isWrittenNull, MAX_DEPTH, syntaxOf, type MemberHolder } from './written.js';

/** Whether a mapped type can produce a field of this name, which distinguishes the records of an intersection. */
export function mayMake(reader: Reader, { node, bindings }: MemberHolder, name: string): boolean {
  const { ts, checker } = reader;
  const written = ts.isMappedTypeNode(node) && !node.nameType && node.typeParameter.constraint;
  if (!written) return true;
  const keys = checker.getTypeFromTypeNode(follow(reader, { node: written, bindings }).node);
  return unionMembersOf(keys).some(
    (key) => !(key.isStringLiteral() || key.isNumberLiteral()) || String(key.value) === name,
  );
}

/** What the mapped types around an object do to all its fields. */
export interface Templates {
  /** `{ [K in keyof T]: Name }` replaces what was written for each. */
  readonly replacing?: readonly TypeSyntax[];
  /** `T[K] | null` adds a `null`, which the checker drops without `strictNullChecks`. */
  readonly nulls: readonly TypeSyntax[];
}

export function templatesOf(reader: Reader, { nodes }: TypeSyntax, depth = 0): Templates {
  const { ts } = reader;
  // The mapped type in one part of an intersection says nothing of the other parts' fields.
  const { node, bindings } = (nodes.length === 1 && depth <= MAX_DEPTH && nodes[0]) || {};
  if (!node || !bindings || !ts.isMappedTypeNode(node) || !node.type) return { nulls: [] };
  const syntaxes = syntaxOf(reader, { node: node.type, bindings });
  const looksUp = (part: TS.Node): boolean => ts.isIndexedAccessTypeNode(part) || !!ts.forEachChild(part, looksUp);
  if (!looksUp(node.type)) return { replacing: syntaxes, nulls: [] };

  const [source] = ts.isIndexedAccessTypeNode(node.type)
    ? syntaxOf(reader, { node: node.type.objectType, bindings })
    : [];
  if (source) return templatesOf(reader, source, depth + 1);
  return { nulls: ts.isUnionTypeNode(node.type) ? syntaxes.filter((syntax) => isWrittenNull(reader, syntax)) : [] };
}
