import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const SERVER = new URL('../../dist/integration/adapters/fastify/server.js', import.meta.url).href;

/** Whether V8 has given up on the objects of `process.nextTick`, after a process has done `first` and then sat idle. */
function areTicksSlow(first: string): boolean {
  const program = `
    const { createServer } = await import('${SERVER}');
    ${first}
    for (let round = 0; round < 2; round++) {
      for (let count = 0; count < 100; count++) process.nextTick(() => {});
      await new Promise((resolve) => setTimeout(resolve));
      for (let count = 0; count < 4; count++) gc();
    }
    %DebugPrint(process.nextTick);`;
  const flags = ['--expose-gc', '--allow-natives-syntax', '--input-type=module'];
  const printed = execFileSync(process.execPath, [...flags, '--eval', program], { encoding: 'utf8' });
  return /InLiteral MEGAMORPHIC/.test(printed);
}

test('a server keeps process.nextTick fast through a collection', () => {
  expect(areTicksSlow('createServer({});')).toBe(false);
  if (process.versions.node.startsWith('20.')) expect(areTicksSlow('')).toBe(true);
});
