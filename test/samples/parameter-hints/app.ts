import { GetMapping, RestController, type MinLength, type RequestParam } from 'prewire';

interface Account { name: string }
const User = (): ParameterDecorator => () => undefined;

@RestController
export class Profiles {
  @GetMapping('/a') untyped(query: any, rows: unknown[], filter: Record<string, any>, account: Account): void {}
  @GetMapping('/b') decorated(@User() account: Account, @User() id: number, @User() anything: any): void {}
  @GetMapping('/c') constrained(name: RequestParam<string, 'n'> & MinLength<3>): void {}
}
