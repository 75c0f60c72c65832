export const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2023",
    "module": "nodenext",
    "types": ["node"],
    "rootDir": "src",
    "outDir": "dist",
    "strict": true,
    "verbatimModuleSyntax": true,
    "skipLibCheck": true,
    "plugins": [
      {
        "name": "prewire/tsserver",
        "transform": "prewire/transformer",
        "transformProgram": true,
        "strict": true,
        "forms": false
      }
    ]
  },
  "include": ["src"]
}
`;

export const VITEST_CONFIG = `import { prewire } from 'prewire/vite';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [prewire()],
});
`;

/** The files of a new service, except package.json, by their paths. */
export const STARTER: Readonly<Record<string, string>> = {
  'tsconfig.json': TSCONFIG,
  'vitest.config.ts': VITEST_CONFIG,
  '.gitignore': 'node_modules/\ndist/\ncoverage/\n.env\n',

  'src/main.ts': `import { createApplication } from 'prewire';

const app = await createApplication({ openapi: { ui: 'swagger' } });
const url = await app.listen({ port: Number(process.env.PORT ?? 3000), host: process.env.HOST ?? 'localhost' });
console.log(\`Try \${url}/hello/Ada\`);
console.log('The API page is at /docs.');
`,

  'src/greeter.ts': `import { Service } from 'prewire';

@Service
export class Greeter {
  greet(name: string): string {
    return \`Hello, \${name}\`;
  }
}
`,

  'src/hello-controller.ts': `import { GetMapping, RestController, type PathVariable } from 'prewire';
import type { Greeter } from './greeter.js';

export interface Greeting {
  message: string;
}

@RestController('/hello')
export class HelloController {
  constructor(private readonly greeter: Greeter) {}

  @GetMapping('/{name}')
  hello(name: PathVariable<string>): Greeting {
    return { message: this.greeter.greet(name) };
  }
}
`,

  'test/hello.test.ts': `import { createApplication } from 'prewire';
import { expect, test } from 'vitest';
import { Greeter } from '../src/greeter.js';

test('greets by name', async () => {
  await using app = await createApplication();
  const response = await app.fastify.inject('/hello/Ada');
  expect(response.json()).toEqual({ message: 'Hello, Ada' });
});

test('answers with what the greeter says', async () => {
  await using app = await createApplication({ overrides: [{ bean: Greeter, use: { greet: () => 'Ahoy' } }] });
  const response = await app.fastify.inject('/hello/Ada');
  expect(response.json()).toEqual({ message: 'Ahoy' });
});
`,

  'test/tsconfig.json': `// For the editor, and for 'npx tsc -p test'. The build leaves the tests out.
{
  "extends": "../tsconfig.json",
  "compilerOptions": { "rootDir": "..", "noEmit": true },
  "include": [".", "../vitest.config.ts"]
}
`,
};
