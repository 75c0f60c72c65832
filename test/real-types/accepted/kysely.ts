import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import type { ColumnType, Generated, Insertable, JSONColumnType, Selectable, Updateable } from 'kysely';

interface People {
  id: Generated<number>;
  name: string;
  nickname: string | null;
  born: ColumnType<Date, string | undefined, never>;
  address: JSONColumnType<{ city: string }>;
}

@RestController('/kysely')
export class KyselyController {
  @GetMapping('/rows')
  rows(): Selectable<People>[] {
    return [{ id: 1, name: 'Ann', nickname: null, born: new Date(0), address: { city: 'Oslo' } }];
  }

  @PostMapping('/insert')
  insert(body: RequestBody<Insertable<People>>) {
    return body;
  }

  @PostMapping('/update')
  update(body: RequestBody<Updateable<People>>) {
    return body;
  }
}
