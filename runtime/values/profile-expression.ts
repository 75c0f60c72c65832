/** A formula over the active profiles, as in `@Profile` and in a document's `on-profile`. */
export type ProfileExpression =
  | { readonly kind: 'profile'; readonly name: string }
  | { readonly kind: 'not'; readonly of: ProfileExpression }
  | { readonly kind: 'all' | 'any'; readonly of: readonly ProfileExpression[] };

/**
 * Parses `a`, `!a`, `a & b` or `(a | b) & c`; `undefined` if it is malformed. As in Spring, `&` and `|` mix only with
 * parentheses.
 */
export function parseProfiles(text: string): ProfileExpression | undefined {
  const tokens: string[] = text.match(/[!&|()]|[^!&|()\s]+/g) ?? [];

  function operand(): ProfileExpression | undefined {
    const token = tokens.shift();
    if (token === '!') {
      const inner = operand();
      return inner?.kind === 'not' ? inner.of : inner && { kind: 'not', of: inner };
    }
    if (token !== '(')
      return token !== undefined && /^[\p{L}\p{N}_][\p{L}\p{N}_.+@-]*$/u.test(token)
        ? { kind: 'profile', name: token }
        : undefined;
    const inner = expression();
    return tokens.shift() === ')' ? inner : undefined;
  }

  function expression(): ProfileExpression | undefined {
    const parts = [operand()];
    const operator = tokens[0] === '|' ? '|' : '&';
    while (tokens[0] === operator && tokens.shift()) parts.push(operand());
    if (!parts.every((part) => part !== undefined)) return undefined;
    return parts.length > 1 ? { kind: operator === '&' ? 'all' : 'any', of: parts } : parts[0];
  }

  const whole = expression();
  return tokens.length === 0 ? whole : undefined;
}

export function matchesProfiles(expression: ProfileExpression, active: ReadonlySet<string>): boolean {
  if (expression.kind === 'profile') return active.has(expression.name);
  if (expression.kind === 'not') return !matchesProfiles(expression.of, active);
  return expression.of[expression.kind === 'all' ? 'every' : 'some']((part) => matchesProfiles(part, active));
}
