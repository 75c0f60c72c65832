/** A media type or range. The type, the subtype and the parameter names are in lower case. */
export interface MediaType {
  readonly type: string;
  readonly subtype: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly quality: number;
}

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const ESSENCE = new RegExp(`^[ \\t]*(${TOKEN})/(${TOKEN})[ \\t]*`, 'y');
const PARAMETER = new RegExp(
  `;[ \\t]*(?:(${TOKEN})[ \\t]*(?:=[ \\t]*(?:(${TOKEN})|"((?:[^"\\\\]|\\\\.)*)")[ \\t]*)?)?`,
  'y',
);
const LIST_ITEM = /(?:[^,"]|"(?:[^"\\]|\\.)*"?)+/g;

export const ANY_TYPE: MediaType = { type: '*', subtype: '*', parameters: new Map(), quality: 1 };

/** Gives `undefined` for malformed text. */
export function parseMediaType(source: string): MediaType | undefined {
  // Java's own HTTP client asks for `*; q=.2`.
  const text = source.replace(/^\s*\*(?=\s*(?:;|$))/, '*/*');
  ESSENCE.lastIndex = 0;
  const [, type, subtype] = ESSENCE.exec(text.toLowerCase()) ?? [];
  if (type === undefined || subtype === undefined || (type === '*' && subtype !== '*')) return undefined;

  const parameters = new Map<string, string>();
  for (PARAMETER.lastIndex = ESSENCE.lastIndex; PARAMETER.lastIndex < text.length;) {
    const parameter = PARAMETER.exec(text);
    if (!parameter) return undefined;
    const value = parameter[2] ?? parameter[3]?.replace(/\\(.)/g, '$1');
    if (parameter[1] !== undefined && value !== undefined) parameters.set(parameter[1].toLowerCase(), value);
  }
  const quality = Number(parameters.get('q') ?? 1);
  parameters.delete('q');
  return quality >= 0 && quality <= 1 ? { type, subtype, parameters, quality } : undefined;
}

/** The ranges of an `Accept` header, by falling quality and then narrowest first; `undefined` if one is malformed. */
export function parseAccept(header: string | undefined): MediaType[] | undefined {
  const ranges: MediaType[] = [];
  for (const item of header?.match(LIST_ITEM) ?? []) {
    if (item.trim() === '') continue;
    const range = parseMediaType(item);
    if (!range) return undefined;
    ranges.push(range);
  }
  return ranges.length === 0 ? [ANY_TYPE] : ranges.sort((a, b) => b.quality - a.quality || compareBreadth(a, b));
}

export function formatMediaType({ type, subtype, parameters }: MediaType): string {
  const quote = (value: string): string => (/^[\w.+-]+$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`);
  return [`${type}/${subtype}`, ...[...parameters].map(([name, value]) => `${name}=${quote(value)}`)].join('; ');
}

export const isConcrete = ({ subtype }: MediaType): boolean => subtype !== '*' && !subtype.startsWith('*+');

export const sameEssence = (a: MediaType, b: MediaType): boolean => a.type === b.type && a.subtype === b.subtype;

/** Whether `range` covers `other`: `text/*` covers `text/html`, and `application/*+json` covers `application/ld+json`. */
export function includes(range: MediaType, other: MediaType): boolean {
  if (range.type === '*') return true;
  if (range.type !== other.type) return false;
  if (range.subtype === '*' || range.subtype === other.subtype) return true;
  return range.subtype.startsWith('*+') && other.subtype.endsWith(range.subtype.slice(1));
}

/** Whether either covers the other. Here `application/*+json` also stands for `application/json`. */
export function isCompatible(a: MediaType, b: MediaType): boolean {
  if (includes(a, b) || includes(b, a)) return true;
  return a.type === b.type && (a.subtype === `*+${b.subtype}` || b.subtype === `*+${a.subtype}`);
}

/** Whether no parameter that both name has different values. */
export function parametersAgree(a: MediaType, b: MediaType): boolean {
  for (const [name, value] of a.parameters) {
    const other = b.parameters.get(name);
    if (value && other && value.toLowerCase() !== other.toLowerCase()) return false;
  }
  return true;
}

export const breadthOf = (range: MediaType): number => (range.type === '*' ? 2 : isConcrete(range) ? 0 : 1);

/** Negative if `a` is narrower than `b`. */
export function compareBreadth(a: MediaType, b: MediaType): number {
  return breadthOf(a) - breadthOf(b) || (sameEssence(a, b) ? b.parameters.size - a.parameters.size : 0);
}

/** Whether the narrowest range that covers `type` rejects it with `q=0`. */
export function isRejected(type: MediaType, accepted: readonly MediaType[]): boolean {
  if (accepted.at(-1)?.quality !== 0) return false;
  const covering = accepted.filter((range) => includes(range, type) && parametersAgree(range, type));
  return covering.sort(compareBreadth)[0]?.quality === 0;
}
