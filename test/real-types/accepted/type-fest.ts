import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import type {
  CamelCasedPropertiesDeep,
  Jsonify,
  JsonValue,
  Merge,
  PartialDeep,
  ReadonlyDeep,
  RequireExactlyOne,
  SetOptional,
  Tagged,
} from 'type-fest';

interface Shop {
  id: Tagged<string, 'ShopId'>;
  opened: Date;
  owner: { first_name: string };
  tags: string[];
}
const shop: Shop = { id: 'a' as Shop['id'], opened: new Date(0), owner: { first_name: 'Ann' }, tags: ['x'] };

@RestController('/type-fest')
export class TypefestController {
  @GetMapping('/frozen')
  frozen(): ReadonlyDeep<Shop> {
    return shop;
  }

  @GetMapping('/merged')
  merged(): Merge<PartialDeep<Shop>, { extra: JsonValue }> {
    return { ...shop, extra: [{ a: [1, null] }] };
  }

  @GetMapping('/jsonified')
  jsonified(): Jsonify<Shop> {
    return JSON.parse(JSON.stringify(shop));
  }

  @PostMapping('/partial')
  partial(body: RequestBody<PartialDeep<Shop>>) {
    return body;
  }

  @PostMapping('/renamed')
  renamed(body: RequestBody<CamelCasedPropertiesDeep<SetOptional<Shop, 'id' | 'opened' | 'tags'>>>) {
    return body;
  }

  @PostMapping('/one')
  one(body: RequestBody<RequireExactlyOne<{ a: string; b: number }>>) {
    return body;
  }
}
