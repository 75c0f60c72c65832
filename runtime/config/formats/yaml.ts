import { isAlias, isMap, isScalar, isSeq, LineCounter, parseAllDocuments, visit } from 'yaml';
import type { Document as YamlDocument, ErrorCode, Node, YAMLMap } from 'yaml';
import { entryAt, fieldKey, itemKey, MAX_NESTING, NO_FIELDS, NO_ITEMS, ROOT, formatKey } from '../entry.js';
import type { ConfigDocument, ConfigEntry, EntryKey } from '../entry.js';
import { invalidFile } from '../errors.js';

/** Aliases of aliases can make a small file expand to billions of values. */
const MAX_NODES = 100_000;

const ODD_SPACE = /[^\S \t\n]/;
const NOT_A_FIELD_MESSAGE = 'Expected "key: value", with a space after the colon.';
const UNSPACED_FIELD_MESSAGE =
  'Without a colon and a space, YAML reads this as one piece of text, so it sets no key. Write "key: value", with a space after the colon. If the text is meant, put it in quotes.';
const ODD_SPACE_MESSAGE = 'This line has a no-break space or the like, which YAML takes for text. Type a plain space.';

/** These replace the library's own messages, which can quote the file. */
const MESSAGES: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'A backslash starts an unknown escape sequence. Write \\\\ for a backslash, or use single quotes.',
  BAD_INDENT: 'The indentation does not fit the lines above, or a bracket is not closed.',
  BAD_SCALAR_START: 'A value starts with a character that YAML reserves. Put it in quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes.',
  MISSING_CHAR: 'A quote or a bracket is not closed, or a colon, a comma or a space is missing.',
  MULTILINE_IMPLICIT_KEY: NOT_A_FIELD_MESSAGE,
  RESOURCE_EXHAUSTION: 'Settings are nested too deeply.',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs.',
};

/** Reads each document in the failsafe schema, where every scalar is text: `no` and `007` keep their spelling. */
export function parseYaml(text: string, file: string): ConfigDocument[] {
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const documents = parseAllDocuments(text, {
    schema: 'failsafe',
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter,
  });
  for (const document of documents) {
    const [error] = document.errors;
    if (!error) continue;
    const message =
      MESSAGES[error.code] ?? 'This is not valid YAML. Check the indentation, and put special characters in quotes.';
    const line = lineAt(startOfFault(document, error.pos[0]));
    throw invalidFile(file, line, ODD_SPACE.test(text.split('\n')[line - 1] ?? '') ? ODD_SPACE_MESSAGE : message);
  }

  return documentsOf(documents.filter(hasContent), file, (node) => lineAt(node?.range?.[0]));
}

const hasContent = ({ contents }: YamlDocument): boolean => Boolean(isScalar(contents) ? contents.value : contents);

/** The parser reports an unclosed quote where its text ends, which may be many lines after it starts. */
function startOfFault(document: YamlDocument, offset: number): number {
  let start = offset;
  visit(document, {
    Scalar(_, { type, range }) {
      if (type?.startsWith('QUOTE') && range && range[0] < offset && offset <= range[1]) start = range[0];
    },
  });
  return start;
}

function documentsOf(
  documents: readonly YamlDocument[],
  file: string,
  lineOf: (node: Node | null) => number,
): ConfigDocument[] {
  const entries: ConfigEntry[] = [];
  const targets = new Map(documents.flatMap((document) => [...aliasTargets(document)]));
  let visited = 0;

  function reject(node: Node | null, message: string): never {
    throw invalidFile(file, lineOf(node), message);
  }

  function resolved(node: Node | null, depth: number): Node | null {
    if (depth > MAX_NESTING || ++visited > MAX_NODES)
      reject(node, 'Settings are nested too deeply or are too many, or an alias refers to itself.');
    if (node?.tag?.startsWith('!')) reject(node, 'A value that starts with ! is a tag in YAML. Put it in quotes.');
    // A no-break space as indentation would move a key out of its group, and after a colon it would turn a group into
    // text.
    if (isScalar(node) && node.type === 'PLAIN' && /(?:^|^-|:)[^\S \t\n]/.test(node.source ?? ''))
      reject(node, ODD_SPACE_MESSAGE);
    if (!isAlias(node)) return node;
    return (
      targets.get(node) ?? reject(node, 'A value that starts with * is an alias, and has no anchor. Put it in quotes.')
    );
  }

  /** A map's own fields, and then those that `<<` merges in. Each is a key and a value. */
  function fieldsOf(map: YAMLMap, parent: EntryKey, depth: number): Map<string, [Node, Node | null]> {
    const fields = new Map<string, [Node, Node | null]>();
    for (const pair of map.items) {
      const key = resolved(pair.key as Node | null, depth);
      if (!isScalar(key))
        reject(key ?? map, 'A key must be text. Put a key or a value that starts with [ or { in quotes.');
      const name = key.source ?? '';
      const [first] = fields.get(name) ?? [];
      if (first)
        reject(key, `${formatKey(fieldKey(parent, name))} is already set in ${file}:${lineOf(first)}. Remove one.`);
      fields.set(name, [key, pair.value as Node | null]);
    }
    const [mergeKey, merged = null] = fields.get('<<') ?? [];
    if (!mergeKey) return fields;
    fields.delete('<<');
    for (const item of isSeq(merged) ? (merged.items as Node[]) : [merged]) {
      const base = resolved(item, depth + 1);
      if (!isMap(base)) reject(mergeKey, '<< merges groups of settings only.');
      for (const [name, field] of fieldsOf(base, parent, depth + 1)) if (!fields.has(name)) fields.set(name, field);
    }
    return fields;
  }

  /** `at` supplies the line number. For a field that is its key, since its value may be an alias or on a later line. */
  function add(written: Node | null, key: EntryKey, at: Node, depth: number): void {
    const node = resolved(written, depth);
    const set = (value: ConfigEntry['value']): void => void entries.push(entryAt(key, value, `${file}:${lineOf(at)}`));
    if (isMap(node)) {
      const fields = fieldsOf(node, key, depth);
      if (fields.size === 0 && key !== ROOT) set(NO_FIELDS);
      for (const [name, [keyNode, value]] of fields) add(value, fieldKey(key, name), keyNode, depth + 1);
    } else if (key === ROOT) reject(node, NOT_A_FIELD_MESSAGE);
    else if (isSeq(node)) {
      if (node.items.length === 0) set(NO_ITEMS);
      (node.items as Node[]).forEach((item, index) => add(item, itemKey(key, index), item, depth + 1));
    } else {
      const text = (isScalar(node) && node.source) || '';
      const isNull = isScalar(node) && node.type === 'PLAIN' && !node.tag && /^(?:~|null|Null|NULL)$/.test(text);
      // Alone under its key, `port:8080` is that key's text. In braces, it is a key with no value.
      const suspect = node ? lineOf(node) > lineOf(at) && node === written && node : at;
      if (suspect && isUnspacedField(suspect)) {
        const warningIfGroup = `${file}:${lineOf(suspect)}: ${UNSPACED_FIELD_MESSAGE}`;
        entries.push({ warningIfGroup, ...entryAt(key, text, `${file}:${lineOf(at)}`) });
      } else set(isNull ? null : text);
    }
  }

  return documents.map(({ contents }) => {
    if (contents) add(contents, ROOT, contents, 0);
    return entries.splice(0);
  });
}

/** `port:8080` or `port=8080`, but not a URL. */
const isUnspacedField = (node: Node): boolean =>
  isScalar(node) &&
  node.type === 'PLAIN' &&
  /^[\p{L}_][\p{L}\p{N}_.-]*(?::(?!\/\/)| ?= ?[^=])/u.test(node.source ?? '');

/** Resolves all aliases in one pass. The library would search the document again for each. */
function aliasTargets(document: YamlDocument): Map<Node, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}
