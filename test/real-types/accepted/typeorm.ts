import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import {
  BaseEntity,
  Column,
  DataSource,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type DeepPartial,
  type Relation,
} from 'typeorm';

@Entity()
export class Author extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') name!: string;
  @OneToMany(() => Book, (book) => book.author) books?: Relation<Book>[];
}

@Entity()
export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column('datetime') printed!: Date;
  @ManyToOne(() => Author, (author) => author.books) author!: Relation<Author>;
}

const source = await new DataSource({ type: 'sqljs', entities: [Author, Book], synchronize: true }).initialize();
const books = source.getRepository(Book);
await books.save({ printed: new Date(0), author: await Author.create({ name: 'Ann' }).save() });

@RestController('/typeorm')
export class TypeormController {
  @GetMapping('/activeRecord')
  activeRecord() {
    return Author.find({ relations: { books: true } });
  }

  @GetMapping('/joined')
  joined() {
    return books.findAndCount({ relations: { author: true } });
  }

  @GetMapping('/relationIds')
  relationIds() {
    return books.find({ loadRelationIds: true });
  }

  @PostMapping('/entity')
  entity(body: RequestBody<Author>) {
    return body;
  }

  @PostMapping('/partial')
  partial(body: RequestBody<DeepPartial<Omit<Book, 'author'>>>) {
    return body;
  }
}
