// The comment above each handler has the codes that the build must give for it.
import type { Dayjs } from 'dayjs';
import type { Decimal } from 'decimal.js';
import type { Kysely } from 'kysely';
import type { DateTime } from 'luxon';
import type { Types } from 'mongoose';
import { PostMapping, RestController, type RequestBody } from 'prewire';
import type { Observable, Subject } from 'rxjs';
import type { Model } from 'sequelize';

@RestController
export class Reported {
  // opaque-type
  @PostMapping('/decimal') decimal(_body: RequestBody<{ price: Decimal }>) {}

  // opaque-type
  @PostMapping('/dayjs') dayjs(_body: RequestBody<{ day: Dayjs }>) {}

  // opaque-type
  @PostMapping('/luxon') luxon(_body: RequestBody<{ at: DateTime<true> }>) {}

  // opaque-type
  @PostMapping('/objectId') objectId(_body: RequestBody<{ id: Types.ObjectId }>) {}

  // opaque-type unsupported-type
  @PostMapping('/model') model(_body: RequestBody<Model<{ id: number }>>) {}

  // opaque-type
  @PostMapping('/observable') observable(): Observable<{ id: number }> {
    throw new Error();
  }

  // opaque-type
  @PostMapping('/subject') subject(): { feed: Subject<number> } {
    throw new Error();
  }

  // opaque-type
  @PostMapping('/database') database(): Kysely<object> {
    throw new Error();
  }
}
