// npm run fuzz: the fuzz tests of `npm test`, with more runs and a new seed. FUZZ_RUNS and FUZZ_SEED set them.
import { randomInt } from 'node:crypto';
import { startVitest } from 'vitest/node';

process.env.FUZZ_RUNS ??= '12000';
process.env.FUZZ_SEED ??= String(randomInt(2 ** 31));
console.log(`FUZZ_RUNS=${process.env.FUZZ_RUNS} FUZZ_SEED=${process.env.FUZZ_SEED}`);
await startVitest('test', ['test/fuzz/', 'test/config/formats.test.ts', 'test/incremental/'], {
  run: true,
  testTimeout: 3_600_000,
});
