// Programs with one very wide type, which a handler takes and returns.

const range = (length) => Array.from({ length }, (_, index) => index);
const literals = (count, prefix = 'v') =>
  range(count)
    .map((index) => `'${prefix}${index}'`)
    .join(' | ');

const sourcesFor = (declarations) => ({
  'wide.ts': `
import { PostMapping, RestController, type RequestBody } from 'prewire';

${declarations}

@RestController
export class WideController {
  @PostMapping('/') echo(body: RequestBody<Wide>): Wide { return body; }
}`,
  'main.ts': `import { createApplication } from 'prewire';\n\nawait (await createApplication()).close();`,
});

export const literalUnionSources = (members) => sourcesFor(`export type Wide = (${literals(members)})[];`);

/** `members` is a multiple of 100. */
export const templateLiteralSources = (members) =>
  sourcesFor(`export type Wide = \`\${${literals(100)}}-\${${literals(members / 100, 'w')}}\`[];`);

/** An intersection of `count` two-way unions, which has 2 ** `count` members. */
export function intersectionSources(count) {
  const unions = range(count).map((index) => `({ a${index}: string } | { b${index}: number })`);
  return sourcesFor(`export type Wide = ${unions.join(' & ')};`);
}
