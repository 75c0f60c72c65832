import { setFlagsFromString } from 'node:v8';

/** Four times V8's own. */
const WORK_BEFORE_OPTIMISING = 270_000;

/** Bytes of bytecode that one function may take in from those it calls: a sixth of V8's own. */
const INLINING_BUDGET = 150;

/**
 * Has V8 optimise only functions that stay hot, and in smaller pieces. Node 20 starts on one after a few hundred calls, which in
 * a build is most of the compiler, and then spends more than a third of the build's CPU on code that comes too late to pay for
 * itself. Later versions have other tiers and flags, and are left as they are. The flags must be set before the compiler is
 * loaded, whose cached bytecode holds for one set of them.
 */
export function optimiseLess(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`);
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
}
