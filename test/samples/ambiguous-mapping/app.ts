import { GetMapping, Interceptor, RestController } from 'prewire';

@RestController
export class Pets {
  @GetMapping('/pets/{id}') pet(): void {}
  @GetMapping('/{kind}/cats') cats(): void {}
  @GetMapping({ path: '/search', params: 'name' }) byName(): void {}
  @GetMapping({ path: '/search', params: 'age' }) byAge(): void {}
}

@Interceptor({ include: '/admin/users/**' })
export class Guard { preHandle() { return true; } }
