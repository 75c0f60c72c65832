import { setFlagsFromString } from 'node:v8';

/** Four times V8's default. */
const WORK_BEFORE_OPTIMISING = 270_000;

/** Bytes of bytecode that may be inlined into one function: a sixth of V8's default. */
const INLINING_BUDGET = 150;

/**
 * Makes V8 optimise only functions that stay hot, and inline less. Node 20 optimises a function after a few hundred
 * calls, which in a build is most of the compiler. That takes more than a third of the build's CPU, for code that is
 * ready too late to pay off. Later versions have other tiers and flags, and are left alone. The flags must be set
 * before the compiler loads, since its cached bytecode is valid for one set of flags.
 */
export function optimiseLess(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`);
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
}
