// Finds the statements that would begin or end a transaction, in SQL that a library sends.

/** From the weakest to the strongest. */
export const ISOLATION_LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'];

/** A statement that controls a transaction. `unsupported` has no equivalent within another transaction. */
export type ControlStatement =
  | { readonly kind: 'commit' | 'rollback' | 'unsupported' }
  | { readonly kind: 'begin' | 'set'; readonly isolation: string | undefined; readonly readOnly: boolean };

/** Text that does not match has no such statement. Most text does not, and is never split into tokens. */
const MAY_CONTROL = /(?:^|;)\s*(?:begin|start|commit|end|rollback|abort|prepare|set|--|\/\*)/i;

const WORD = /[a-z_\u0080-\uffff][\w$\u0080-\uffff]*/iy;
const DOLLAR_QUOTE = /\$(?:[a-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/iy;
const LINE_COMMENT = /--[^\r\n]*/y;

/** What `text` does to a transaction, if anything. Among other statements, such a one is `unsupported`. */
export function controlIn(text: string): ControlStatement | undefined {
  if (!MAY_CONTROL.test(text)) return undefined;
  const statements = statementsOf(text).map(controlOf);
  if (statements.length === 1) return statements[0];
  return statements.some((one) => one && one.kind !== 'set') ? { kind: 'unsupported' } : undefined;
}

function controlOf(words: readonly string[]): ControlStatement | undefined {
  const statement = words.slice(0, 12).join(' ');
  const [, start] = /^(begin|start transaction|set transaction(?! snapshot))(?: |$)/.exec(statement) ?? [];
  if (start) {
    const isolation = ISOLATION_LEVELS.find((level) => statement.includes(`isolation level ${level}`));
    return { kind: start === 'set transaction' ? 'set' : 'begin', isolation, readOnly: /read only/.test(statement) };
  }
  if (/^prepare transaction$/.test(statement)) return { kind: 'unsupported' };
  const [, verb, rest = ''] = /^(commit|end|rollback|abort)(?: work| transaction)?( .*)?$/.exec(statement) ?? [];
  if (!verb || rest.startsWith(' to ') || rest === ' to') return undefined;
  if (rest !== '' && rest !== ' and no chain') return { kind: 'unsupported' };
  return { kind: verb === 'commit' || verb === 'end' ? 'commit' : 'rollback' };
}

/** The bare words of each statement, in lower case. */
function statementsOf(text: string): string[][] {
  const statements: string[][] = [];
  let words: string[] = [];
  /** The body of a function, from `BEGIN ATOMIC` to its `END`, has semicolons of its own. */
  let isInBody = false;
  let previous = ';';
  for (const token of tokensOf(text)) {
    if (token === 'atomic' && previous === 'begin' && words[0] === 'create') isInBody = true;
    else if (token === 'end' && (previous === ';' || previous === 'atomic')) isInBody = false;
    if (token !== ';') {
      if (words.push(token) === 1) statements.push(words);
    } else if (!isInBody) words = [];
    previous = token;
  }
  return statements;
}

/** Words and semicolons, outside strings, quoted names and comments. */
function* tokensOf(text: string): Generator<string> {
  let at = 0;
  const read = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const [match] = pattern.exec(text) ?? [];
    at += match?.length ?? 0;
    return match;
  };
  const skipPast = (end: string): void => {
    const index = text.indexOf(end, at);
    at = index < 0 ? text.length : index + end.length;
  };
  while (at < text.length) {
    const word = read(WORD)?.toLowerCase();
    const tag = word === undefined ? read(DOLLAR_QUOTE) : undefined;
    if (word === 'e' && text[at] === "'") at = endOfEscapeString(text, at + 1);
    else if (word !== undefined) yield word;
    else if (tag !== undefined) skipPast(tag);
    else if (text.startsWith('/*', at)) at = endOfComment(text, at + 2);
    else if (read(LINE_COMMENT) === undefined) {
      const character = text.charAt(at++);
      if (character === ';') yield character;
      else if (character === "'" || character === '"') skipPast(character);
    }
  }
}

function endOfEscapeString(text: string, at: number): number {
  while (at < text.length) {
    if (text[at] === '\\' || text.startsWith("''", at)) at += 2;
    else if (text[at++] === "'") break;
  }
  return at;
}

/** Comments nest. */
function endOfComment(text: string, at: number): number {
  for (let depth = 1; depth > 0 && at < text.length;) {
    const change = text.startsWith('/*', at) ? 1 : text.startsWith('*/', at) ? -1 : 0;
    depth += change;
    at += change === 0 ? 1 : 2;
  }
  return at;
}
