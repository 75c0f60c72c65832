import { pgTable, text } from 'drizzle-orm/pg-core';
import { Entity, PrimaryColumn } from 'typeorm';

export interface Tables {
  names: { name: string };
}

export const names = pgTable('names', { name: text().primaryKey() });

@Entity('names')
export class Name {
  @PrimaryColumn('text') name!: string;
}

export const entities = [Name];
