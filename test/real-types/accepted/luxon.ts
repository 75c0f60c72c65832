import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import { Component, type Converter } from 'prewire';
import { DateTime, Duration } from 'luxon';

@Component
export class DateTimes implements Converter<DateTime> {
  convert(text: string) {
    return DateTime.fromISO(text, { zone: 'utc' });
  }
}

@RestController('/luxon')
export class LuxonController {
  @GetMapping('/within')
  within() {
    return {
      at: DateTime.utc(2020, 1, 2),
      takes: Duration.fromObject({ hours: 1 }),
      invalid: DateTime.invalid('unknown'),
    };
  }

  @PostMapping('/converted')
  converted(body: RequestBody<{ at: DateTime }>) {
    return body;
  }
}
