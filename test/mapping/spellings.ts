import fc from 'fast-check';

const mostly = (plain, ...others) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(plain) }, { weight: 1, arbitrary: fc.constantFrom(...others) });

const spellingOf = (character) => {
  const escape = `%${character.charCodeAt(0).toString(16)}`;
  return character === '/'
    ? mostly('/', '//', '//', ';a=1/', ';/', '/;a/', '%2F', '/./', '/login/../', '/%2e%2e/')
    : mostly(character, escape, escape.toUpperCase());
};

/** Ways to write a request for one of `targets`. */
export const spellingsOf = (targets) =>
  fc
    .constantFrom(...targets)
    .chain((target) =>
      fc
        .tuple(
          mostly('', 'http://localhost', 'HTTP://localhost:80'),
          fc.constantFrom('/', '/', '//', '/;a/'),
          ...target.match(/(?<!^)(?:%2F|.)/g).map((unit) => (unit.length > 1 ? fc.constant(unit) : spellingOf(unit))),
          fc.constantFrom('', '', '', '', '/', '//', '.json', '%2Ejson', '.tar.gz', '.', '.json/', '%2F', '/.json'),
          mostly('', ';a=1', ';/admin/login', ';.json'),
          mostly('', '?/admin/login', '#/admin/login', '?a#b', '#a?b'),
        )
        .map((parts) => parts.join('')),
    );

/** Each combination of the build options that change which URLs match. */
export const OPTION_SETS = [false, true].flatMap((trailingSlashMatch) =>
  [false, true, ['json']].flatMap((suffixPatternMatch) =>
    [false, true].map((matrixVariables) => ({ trailingSlashMatch, suffixPatternMatch, matrixVariables })),
  ),
);
