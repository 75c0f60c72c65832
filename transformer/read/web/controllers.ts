import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import { UNCONDITIONAL, type Controller, type DeclaredMapping } from '../../model/controller.js';
import { declaredByPrewire } from '../../model/types.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { attempt, Unreadable } from '../decorators/arguments.js';
import { stereotypeOptions } from '../decorators/stereotypes.js';
import { readingNode, type Reader } from '../reader.js';
import { apiDocIn } from '../shapes/api-doc.js';
import { MAPPINGS } from '../source/vocabulary.js';
import { docOf } from '../types/comments.js';
import { instanceType, supertypesOf } from '../types/declared-types.js';
import { readHandler } from './handlers.js';
import { instanceMembersOf, servesPages, type ClassMember } from './handler-methods.js';
import { readWebAttributes } from './mappings.js';

export const isController = (reader: Reader, lineage: readonly TS.Node[]): boolean =>
  findDecoratorUse(reader, lineage, 'Controller', 'RestController', 'RequestMapping') !== undefined;

/** @throws Unreadable */
export function readController(
  reader: Reader,
  lineage: readonly TS.ClassLikeDeclaration[],
  label: string,
): Controller | undefined {
  if (!isController(reader, lineage)) return undefined;
  const members = instanceMembersOf(reader, lineage, label);
  const handlers = [...members.values()]
    .filter((member) => isHandler(reader, member))
    .flatMap(
      (member) =>
        readingNode(reader, member.declarations[0] as TS.Node, () =>
          attempt(reader, () => readHandler(reader, member, members)),
        ) ?? [],
    );
  const apiDoc = apiDocIn([docOf(reader, lineage[0] as TS.Node)]);
  const mapping = classMapping(reader, lineage);
  return {
    ...readWebAttributes(reader, lineage),
    mapping,
    handlers,
    servesPages: servesPages(reader, lineage),
    apiDoc,
  };
}

/** The one method of a `RequestHandler` needs no mapping besides its class's. */
export function isHandler(reader: Reader, { name, lineage, declarations }: ClassMember): boolean {
  if (findDecoratorUse(reader, declarations, ...MAPPINGS)) return true;
  const supertypes =
    name === 'handleRequest' ? supertypesOf(reader, instanceType(reader, lineage[0] as TS.ClassLikeDeclaration)) : [];
  return supertypes.some(({ declaration }) => declaration === declaredByPrewire('RequestHandler'));
}

/** From the most specific class that gives one, by `@RequestMapping` or as its stereotype's path. */
function classMapping(reader: Reader, lineage: readonly TS.ClassLikeDeclaration[]): DeclaredMapping | undefined {
  for (const declaration of lineage) {
    const { mapping } = readWebAttributes(reader, [declaration]);
    const stereotype = findDecoratorUse(reader, [declaration], 'Controller', 'RestController');
    const prefix = stereotype && stereotypeOptions(reader, stereotype).path;
    const paths = prefix?.strings();
    if (!prefix || !paths) {
      if (mapping) return mapping;
      continue;
    }
    if (mapping && mapping.paths.length > 0) {
      throw new Unreadable(
        invalidArgument.wrong(prefix.location, "A class's path", `given once: here or in @RequestMapping`),
      );
    }
    return { ...UNCONDITIONAL, location: prefix.location, ...mapping, paths };
  }
  return undefined;
}
