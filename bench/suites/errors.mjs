import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { prewire } from '../apps/prewire.mjs';
import { writeProject } from '../apps/project.mjs';
import { describeSize, listResources } from '../apps/resources.mjs';
import { command } from '../measure/command.mjs';
import { interleave } from '../measure/interleave.mjs';
import { runToEnd } from '../measure/process.mjs';

export const defaultRounds = 5;

/** The modules that read what code throws, follow it, and write the error responses. */
const OF_ERRORS = /\/transformer\/(read\/errors\/|emit\/openapi\/(call-graph|route-errors|errors)\.js)/;
/** What the profile cannot assign to any code. */
const UNASSIGNED = ['(idle)', '(program)', '(garbage collector)'];

const ERRORS = `
import { ControllerAdvice, ExceptionHandler, HttpError, ResponseStatus } from 'prewire';

export class Missing extends HttpError {
  constructor(what: string) {
    super(404, 'There is no such ' + what);
  }
}

export class Taken extends Error {}

export function checkTags(tags: string[]): void {
  if (new Set(tags.map((tag) => tag.toLowerCase())).size < tags.length) throw new HttpError(422, 'A tag is repeated.');
}

@ControllerAdvice
export class Answers {
  @ExceptionHandler(Taken) @ResponseStatus(409)
  taken() {
    return { reason: 'taken' };
  }
}`;

/** The usual services throw nothing, so each gets checks, and a call that it guards. */
const withErrors = (service) =>
  `import { checkTags, Missing, Taken } from '../errors.js';\n${service}`
    .replace(
      /return this.repository.save\(\d/,
      `checkTags(item.tags);
    if (this.list().some((other) => other.name.trim() === item.name)) throw new Taken();
    $&`,
    )
    .replace(
      'return this.repository.save(id',
      `if (!this.find(id)) throw new Missing('item');
    try {
      this.add(item);
    } catch (error) {
      if (!(error instanceof Taken)) throw error;
    }
    $&`,
    );

export async function* run({ controllers, rounds }) {
  const resources = listResources(controllers);
  const sources = Object.entries(prewire.sources(resources)).map(([path, text]) => [
    path,
    path.endsWith('.service.ts') ? withErrors(text) : text,
  ]);
  const files = { ...Object.fromEntries(sources), 'errors.ts': ERRORS };
  const folder = writeProject(`errors-${controllers}`, prewire.compilerOptions, files);

  const builds = [[], ['--no-check']].map((flags) => ({ label: ['prewire build', ...flags].join(' '), flags }));
  const { errors, whole } = await interleave(builds, rounds, ({ flags }) => profileBuild(folder, flags));
  const { responses } = JSON.parse(readFileSync(join(folder, 'dist/prewire/openapi.json'), 'utf8')).paths[
    `${resources[0].path}/{id}`
  ].put;
  if (!responses[404] || !responses[422] || responses[409]) throw new Error('The document has the wrong errors.');

  for (const { label } of builds) {
    yield {
      title: `Finding error responses in ${label}: ${describeSize(controllers)}`,
      unit: 'ms',
      samples: { 'error responses': errors[label], 'whole build': whole[label] },
      ratios: [{ of: 'error responses', to: 'whole build', target: 0.1 }],
    };
  }
}

/** The main thread's time, and the part of it in those modules and in all that they call, the type checker too. */
async function profileBuild(folder, flags) {
  rmSync(join(folder, 'dist'), { recursive: true, force: true });
  await runToEnd(folder, ['--cpu-prof', '--cpu-prof-name=build.cpuprofile', command, 'build', '--json', ...flags]);
  const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(join(folder, 'build.cpuprofile'), 'utf8'));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const within = new Set(nodes.filter(({ callFrame }) => OF_ERRORS.test(callFrame.url)).map(({ id }) => id));
  for (const id of within) for (const child of byId.get(id).children ?? []) within.add(child);
  if (within.size === 0) throw new Error('The profile has none of the modules that are measured.');
  const timeIn = (counts) => samples.reduce((sum, id, index) => sum + (counts(id) ? timeDeltas[index] / 1000 : 0), 0);
  return {
    errors: timeIn((id) => within.has(id)),
    whole: timeIn((id) => !UNASSIGNED.includes(byId.get(id).callFrame.functionName)),
  };
}
