/** One `/`-separated part of an Ant pattern. */
export type Segment =
  | { readonly kind: 'literal'; readonly text: string }
  /** `*`, or a plain `{variable}`. */
  | { readonly kind: 'any'; readonly text: string; readonly variable: string | undefined }
  /** `**`. */
  | { readonly kind: 'deep'; readonly text: string }
  | Glob;

/** A segment that mixes text with `?`, `*` or variables, or that holds a regex. */
export interface Glob {
  readonly kind: 'glob';
  readonly text: string;
  /**
   * The fixed-width runs around the gaps, as code points in which `?` matches any one. There is one more run than gaps.
   */
  readonly runs: readonly (readonly string[])[];
  readonly gaps: readonly Gap[];
  /** Set only where a variable has a regex, as matching by runs is linear and a regex need not be. */
  readonly regex: RegExp | undefined;
  /**
   * `regex`, split before each gap that has no regex, if there are several. Unsplit, it would backtrack through every
   * way to fill them.
   */
  readonly pieces: readonly RegExp[] | undefined;
}

/** A `*` or a variable within a glob. */
export interface Gap {
  readonly variable?: string;
  readonly regex?: string;
}

export type PathVariables = Record<string, string>;

/** Says what is wrong with a pattern or a media type, and how to write it. */
export class MappingSyntaxError extends Error {}

const VARIABLE_NAME = /^(?!__proto__$)[\p{L}_$][\p{L}\p{N}_$.-]*$/u;

export function parseSegment(text: string): Segment {
  if (text === '**') return { kind: 'deep', text };
  if (!/[*?{}]/.test(text)) return { kind: 'literal', text };

  const runs: string[] = [];
  const gaps: Gap[] = [];
  let runStart = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '}')
      throw new MappingSyntaxError(`'${text}' has a } that closes nothing. Write a variable as {name}.`);
    if (text[at] !== '*' && text[at] !== '{') continue;
    runs.push(text.slice(runStart, at));
    const end = text[at] === '*' ? at : closingBrace(text, at);
    gaps.push(end === at ? {} : parseVariable(text.slice(at + 1, end)));
    at = end;
    runStart = end + 1;
  }
  runs.push(text.slice(runStart));

  const hasRegex = gaps.some((gap) => gap.regex !== undefined);
  if (!hasRegex && gaps.length === 1 && runs.join('') === '') return { kind: 'any', text, variable: gaps[0]?.variable };
  const { regex, pieces } = hasRegex ? compileGlob(runs, gaps) : { regex: undefined, pieces: undefined };
  return { kind: 'glob', text, runs: runs.map((run) => [...run]), gaps, regex, pieces };
}

function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  throw new MappingSyntaxError(
    `'${text}' has a { that is never closed. A variable, with its regex, cannot hold a slash.`,
  );
}

function parseVariable(body: string): Gap {
  const colon = body.indexOf(':');
  const variable = colon < 0 ? body : body.slice(0, colon);
  if (variable.startsWith('*')) {
    throw new MappingSyntaxError(`{${body}} is not Ant syntax. Write ** and read the rest from exchange.path.`);
  }
  if (!VARIABLE_NAME.test(variable)) {
    throw new MappingSyntaxError(`'${variable}' cannot name a variable. Start with a letter, as in {id}.`);
  }
  if (colon < 0) return { variable };

  const regex = body.slice(colon + 1);
  compileRegex(regex);
  if (compileRegex(`${regex}|`).exec('')?.length !== 1) {
    throw new MappingSyntaxError(`The regex of {${variable}} has a capturing group. Write (?:…) for a group.`);
  }
  return { variable, regex };
}

/** Regex syntax that may depend on text outside its piece: a lookahead, a word boundary, a backreference or `$`. */
const SEES_FURTHER = /\(\?[=!]|\\[bB1-9]|\$/;

function compileGlob(runs: readonly string[], gaps: readonly Gap[]): Pick<Glob, 'regex' | 'pieces'> {
  const sources: string[] = [];
  let source = '';
  for (const [index, run] of runs.entries()) {
    source += run.replace(/[\\^$.+()[\]|]/g, '\\$&').replaceAll('?', '.');
    const gap = gaps[index];
    if (gap?.regex !== undefined) source += `(${gap.regex})`;
    else {
      sources.push(gap ? source : `${source}$`);
      source = '(.*)';
    }
  }
  const regex = compileRegex(`^${sources.join('')}`);
  const isCut = sources.length > 2 && !gaps.some((gap) => SEES_FURTHER.test(gap.regex ?? ''));
  return { regex, pieces: isCut ? sources.map((piece) => new RegExp(`^${piece}`, regex.flags)) : undefined };
}

/** Unicode mode rejects harmless escapes such as `\-`, so it is required only where `\p` needs it. */
function compileRegex(source: string, flags: 'su' | 's' = 'su'): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    if (flags === 'su' && !/\\[pP]\{/.test(source)) return compileRegex(source, 's');
    throw new MappingSyntaxError(`${(error as Error).message}. Write a JavaScript regular expression.`);
  }
}

export function variablesOf(segment: Segment): string[] {
  const gaps: readonly Gap[] = segment.kind === 'glob' ? segment.gaps : segment.kind === 'any' ? [segment] : [];
  return gaps.flatMap((gap) => gap.variable ?? []);
}

/** Tests one decoded path segment, and stores its variables in `variables`. */
export function matchSegment(segment: Segment, text: string, variables?: PathVariables): boolean {
  if (segment.kind === 'literal') return segment.text === text;
  if (segment.kind !== 'glob') {
    if (variables && segment.kind === 'any' && segment.variable !== undefined) variables[segment.variable] = text;
    return true;
  }
  const values = matchGlob(segment, text);
  if (!values) return false;
  if (variables) {
    segment.gaps.forEach(({ variable }, index) => {
      if (variable !== undefined) variables[variable] = values[index] ?? '';
    });
  }
  return true;
}

/** The text that each gap captures, if the glob matches `text`. */
export function matchGlob({ regex, pieces, runs }: Glob, text: string): string[] | undefined {
  if (pieces) return matchPieces(pieces, text);
  return regex ? regex.exec(text)?.slice(1) : fillGaps(runs, [...text]);
}

/**
 * Matches the pieces from last to first, each against the end of the remaining text. The text between two pieces is
 * their gap's.
 */
function matchPieces(pieces: readonly RegExp[], text: string): string[] | undefined {
  const values: string[] = [];
  let left = text;
  for (let index = pieces.length - 1; index >= 0; index--) {
    const match = pieces[index]?.exec(left);
    if (!match) return undefined;
    const [taken, ...captures] = match;
    if (index < pieces.length - 1) captures.push(left.slice(taken.length));
    if (index > 0) left = captures.shift() as string;
    values.unshift(...captures);
  }
  return values;
}

/** Places each run as far right as it fits. That gives the captures of a greedy regex, without its backtracking. */
function fillGaps(runs: Glob['runs'], text: readonly string[]): string[] | undefined {
  const values: string[] = [];
  let end = text.length;
  for (let index = runs.length - 1; index >= 0; index--) {
    const run = runs[index] ?? [];
    const isLast = index === runs.length - 1;
    const rightmost = end - run.length;
    let at = index === 0 && !isLast ? Math.min(0, rightmost) : rightmost;
    while (at >= 0 && !run.every((char, offset) => char === '?' || char === text[at + offset]))
      at = isLast ? -1 : at - 1;
    if (at < 0) return undefined;
    if (!isLast) values.unshift(text.slice(at + run.length, end).join(''));
    end = at;
  }
  return end === 0 ? values : undefined;
}
