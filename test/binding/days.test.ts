import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

test('a result has a Date with @format date as its day, and can be posted back', async () => {
  const project = build(`
    /** @format date */ type Day = Date;
    export interface Stay { from: Day; to?: Day | null; nights: Day[]; due: Day | 'open'; made: Date }
    @RestController export class Stays {
      @PostMapping('/echo') echo(stay: RequestBody<Stay>): Stay { return stay; }
      @GetMapping('/late') late(): { day: Day; bad: Day } { return { day: new Date('2025-04-12T23:59:59Z'), bad: new Date(NaN) }; }
    }`);
  const call = await serve(project);
  const day = '2025-04-12';
  const stay = { from: day, to: null, nights: [day], due: day, made: '2025-04-12T09:30:00.000Z' };
  expect((await call('POST /echo', { json: stay })).json).toEqual(stay);
  for (const from of ['12/04/2025', '2025-04-12T09:30', '2025-04-12T09:30:00Z', 20250412])
    expect((await call('POST /echo', { json: { ...stay, from } })).json.detail).toBe(
      'from must be a valid date, such as 2024-01-31.',
    );
  expect((await call('GET /late')).json).toEqual({ day, bad: null });

  const { responses } = JSON.parse(project.read('prewire/openapi.json')).paths['/late'].get;
  expect(responses[200].content['application/json'].schema.properties.day).toEqual({ type: 'string', format: 'date' });
});

test('a Date cannot have a format without an offset', () => {
  const { codes, report } = build(`@RestController export class Stays {
    @GetMapping() find(/** @format date-time-local */ from: RequestParam<Date>): void {}
  }`);
  expect(codes).toEqual(['invalid-constraint']);
  expect(report).toContain('@format date-time-local applies to strings, not to Date.');
});
