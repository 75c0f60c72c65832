const routerOptions = { caseSensitive: false, useSemicolonDelimiter: true, querystringParser: () => ({}) };

export const lenient = () => createApplication({ fastify: { ignoreTrailingSlash: true, routerOptions } });
export const orphan = () => createApplication({ parentControllers: true });

// These repeat Fastify's defaults.
export const plain = () => createApplication({ fastify: { routerOptions: { ignoreTrailingSlash: false, caseSensitive: true } } });
