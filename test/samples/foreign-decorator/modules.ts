import { OnEvent } from '@nestjs/event-emitter';
import { Cron, CronExpression } from '@nestjs/schedule';
import { ApiBearerAuth, ApiOkResponse, ApiProperty, ApiTags, PartialType } from '@nestjs/swagger';
import { Throttle } from '@nestjs/throttler';
import { PostMapping, RestController, Service, type RequestBody } from 'prewire';

export class Pet {
  @ApiProperty() name!: string;
}

@ApiTags('Pets')
@ApiBearerAuth()
@RestController
export class Pets {
  @ApiOkResponse({ type: PartialType(Pet) })
  @Throttle({ default: { limit: 3, ttl: 60_000 } })
  @PostMapping('/pets')
  add(pet: RequestBody<Pet>): Pet {
    return pet;
  }
}

@Service
export class Tasks {
  @Cron(CronExpression.EVERY_HOUR) tidy(): void {}
  @OnEvent('pet.added') greet(): void {}
}
