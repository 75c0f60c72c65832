// node --expose-gc rebuild-heap.mjs <file> <edits>: rebuilds the project in this folder as `prewire dev` does, after each edit
// of a controller, and prints the heap after a forced collection at every twentieth.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { modulesFolder } from '../folders.mjs';

const { Builder } = await import(pathToFileURL(join(modulesFolder, 'prewire/dist/integration/hosts/build/builder.js')));
const [file, edits] = process.argv.slice(2);
const original = readFileSync(file, 'utf8');
const builder = new Builder(resolve('tsconfig.json'), { checksTypes: true, isWatched: true, emits: 'needed' });
const heaps = [];
try {
  for (let count = 1; count <= Number(edits); count++) {
    writeFileSync(file, original.replace('@GetMapping()', `@GetMapping('/all-${count}')`));
    builder.build().finish();
    if (count % 20 > 0) continue;
    globalThis.gc();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
  }
} finally {
  writeFileSync(file, original);
}
console.log(JSON.stringify(heaps));
