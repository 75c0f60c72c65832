import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import { Component, type Converter } from 'prewire';
import { Decimal } from 'decimal.js';

@Component
export class Decimals implements Converter<Decimal> {
  convert(text: string) {
    return new Decimal(text);
  }
}

@RestController('/decimal')
export class DecimalController {
  @GetMapping('/whole')
  whole() {
    return new Decimal('1.50');
  }

  @GetMapping('/within')
  within(): { price: Decimal | null; history: Readonly<Decimal>[] } {
    return { price: new Decimal('0.1').plus('0.2'), history: [new Decimal(1)] };
  }

  @PostMapping('/converted')
  converted(body: RequestBody<{ price: Decimal }>) {
    return body;
  }
}
