import { parsePattern } from '../../../runtime/mapping/pattern.js';
import type { Gap, Segment } from '../../../runtime/mapping/segment.js';

/** A part of a path that the client fills in. */
export interface PathSlot extends Gap {
  readonly kind: 'variable' | 'wildcard' | 'rest' | 'character' | 'matrix';
}

/** An Ant pattern as an OpenAPI path template. There is one more text than slots. */
export interface PathTemplate {
  readonly texts: readonly string[];
  readonly slots: readonly PathSlot[];
}

/** `matrix` names the required matrix variables. They go at the end of the last segment with a variable. */
export function templateOf(pattern: string, matrix: readonly string[]): PathTemplate {
  const { segments, trailingSlash } = parsePattern(pattern);
  const parts = segments.map(partsOf);
  const carrier = parts.findLast((part) => part.some((one) => typeof one !== 'string' && one.kind === 'variable'));
  carrier?.push(...matrix.map((variable): PathSlot => ({ kind: 'matrix', variable })));

  const texts: string[] = [];
  const slots: PathSlot[] = [];
  let text = '';
  for (const part of parts.flatMap((one) => ['/', ...one])) {
    if (typeof part === 'string') text += encodeURI(part).replace(/[#;]/g, encodeURIComponent);
    else {
      texts.push(text);
      slots.push(part);
      text = '';
    }
  }
  return { texts: [...texts, trailingSlash || segments.length === 0 ? `${text}/` : text], slots };
}

function partsOf(segment: Segment): (string | PathSlot)[] {
  const slotOf = ({ variable, regex }: { variable?: string | undefined; regex?: string }): PathSlot =>
    variable === undefined ? { kind: 'wildcard' } : { kind: 'variable', variable, ...(regex && { regex }) };
  switch (segment.kind) {
    case 'literal':
      return [segment.text];
    case 'any':
      return [slotOf(segment)];
    case 'deep':
      return [{ kind: 'rest' }];
    case 'glob':
      return segment.runs.flatMap((run, index) => [
        ...run.map((character): string | PathSlot => (character === '?' ? { kind: 'character' } : character)),
        ...segment.gaps.slice(index, index + 1).map(slotOf),
      ]);
  }
}

/**
 * OpenAPI treats templates that differ only in their names as one path. The name of a matrix variable is part of the
 * URL.
 */
export const identityOf = ({ texts, slots }: PathTemplate): string =>
  formatTemplate(
    texts,
    slots.map(({ kind, variable = '' }) => (kind === 'matrix' ? variable : '')),
  );

export const formatTemplate = (texts: readonly string[], names: readonly string[]): string =>
  texts.map((text, index) => (index < names.length ? `${text}{${names[index]}}` : text)).join('');

/** One name for each slot of templates with one identity: the first that a mapping gives it, or else its kind. */
export function namesOf(templates: readonly PathTemplate[]): string[] {
  const names: string[] = [];
  for (const [index, { kind }] of templates[0]?.slots.entries() ?? []) {
    const preferredName = templates.flatMap(({ slots }) => slots[index]?.variable ?? [])[0] ?? kind;
    let name = preferredName;
    for (let count = 2; names.includes(name); count++) name = `${preferredName}${count}`;
    names.push(name);
  }
  return names;
}
