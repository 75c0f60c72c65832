import { applyDecorators, ForbiddenException, Get, HttpCode, Injectable, UseGuards } from '@nestjs/common';
import { Controller, type CanActivate } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { IsEmail, IsString } from 'class-validator';
import { GetMapping, PostConstruct, PostMapping, RestController, Service, type RequestBody } from 'prewire';
import { Column } from 'typeorm';

export class SignUp {
  @IsEmail() email!: string;
  @IsString() name!: string;
}

export class User {
  @Column() @IsEmail() email!: string;
  @Exclude() passwordHash!: string;
  @Exclude() private salt!: string;
}

// Nothing takes or returns this one.
export class Imported {
  @IsEmail() email!: string;
}

export class Admin extends User {
  override passwordHash = 'hash';
}

@Service
export class Roles implements CanActivate {}

@Controller()
export class NotPorted {}

const AdminsOnly = () => applyDecorators(UseGuards('admin'));
const Own = (): MethodDecorator => () => void ForbiddenException;

@Injectable()
@Service
export class Cache {
  onModuleInit(): void {}
}

@Service
export class Marked {
  @PostConstruct
  onModuleInit(): void {}
}

@UseGuards('user')
export abstract class Guarded {}

@RestController
export class Users extends Guarded {
  @PostMapping('/users')
  @HttpCode(201)
  add(body: RequestBody<Partial<SignUp>>): Admin {
    return new Admin();
  }

  @GetMapping('/admin')
  @AdminsOnly()
  @Own()
  admin(): void {
    throw new ForbiddenException();
  }

  @Get('forgotten')
  forgotten(): void {}
}
