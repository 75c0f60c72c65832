import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const DECLARATION = 'export const Mark = annotation<unknown>();';

/** The text of a module that declares an annotation, and whether an import that only the annotation needs remains. */
const MODULES = {
  plain: [DECLARATION, false],
  withDeclarations: [
    `${DECLARATION} export const Both = compose(Mark(1)), LIMIT = 3, twice = (n: number) => 2 * n;
    export interface Options {} export function help() {} export class Failure extends Error { code = Date.now(); }`,
    false,
  ],
  barrel: ["export * from './plain.js'; export type { Options } from './withDeclarations.js';", false],
  withCall: [`${DECLARATION} console.log('loaded');`, true],
  withInitializer: [`${DECLARATION} export const now = Date.now();`, true],
  withStaticField: [`${DECLARATION} export class Clock { static began = Date.now(); }`, true],
  withStaticBlock: [`${DECLARATION} export class Clock { static { console.log('loaded'); } }`, true],
  withForeignDecorator: [`${DECLARATION} const listed = (..._: unknown[]) => {}; @listed export class Clock {}`, true],
  withImport: [`import './withCall.js'; ${DECLARATION}`, true],
  barrelWithEffect: ["export * from './withCall.js';", true],
};

describe('an import that only annotations need', () => {
  const user = (name, rest = '') =>
    `import { Mark } from './${name}.js'; @Service export class ${name}User { @Mark(1) work() {} } ${rest}`;
  const declaring = Object.keys(MODULES).filter((name) => !name.startsWith('barrel'));
  const project = build({
    ...Object.fromEntries(Object.entries(MODULES).map(([name, [text]]) => [`${name}.ts`, text])),
    ...Object.fromEntries(Object.keys(MODULES).map((name) => [`${name}-user.ts`, user(name)])),
    'reader.ts': user('plain', 'export const read = () => Mark;').replace('plainUser', 'Reader'),
    'feature.ts': `import { Retryable } from 'prewire/retry';
      @Service export class Feature { @Retryable async work() {} }`,
    'aspects.ts': declaring
      .map(
        (name) => `import { Mark as ${name} } from './${name}.js';
          @Aspect(${name}) export class ${name}Aspect { invoke(call: MethodInvocation) { return call.proceed(); } }`,
      )
      .join('\n'),
  });

  test.each(Object.entries(MODULES))('remains only if its module may have an effect: %s', (name, [, remains]) => {
    expect(project.report).toBe('');
    expect(project.read(`${name}-user.js`).includes(`./${name}.js`)).toBe(remains);
  });

  test('remains if other code uses it too', () => {
    expect(project.read('reader.js')).toContain('./plain.js');
  });

  test('is erased for a feature', () => {
    expect(project.read('feature.js')).not.toContain('import');
  });
});
