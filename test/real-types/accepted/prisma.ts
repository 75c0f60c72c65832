import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import { Prisma, type Post, type User } from './generated/client.js';

const post: Post = { id: 1, title: 'Hello', tags: ['a'], authorId: 1 };
const user: User = {
  id: 1,
  email: 'a@example.com',
  role: 'WRITER',
  balance: new Prisma.Decimal('1.50'),
  profile: { links: [1, { a: null }] },
  joined: new Date(0),
};

@RestController('/prisma')
export class PrismaController {
  @GetMapping('/row')
  row(): User {
    return user;
  }

  @GetMapping('/included')
  included(): Prisma.UserGetPayload<{ include: { posts: true } }> {
    return { ...user, posts: [post] };
  }

  @GetMapping('/selected')
  selected(): Prisma.PostGetPayload<{ select: { title: true; author: { select: { role: true } } } }>[] {
    return [{ title: 'Hello', author: { role: 'READER' } }];
  }

  @PostMapping('/create')
  create(body: RequestBody<Prisma.PostCreateManyInput>) {
    return body;
  }

  @PostMapping('/pick')
  pick(body: RequestBody<Pick<User, 'role' | 'joined'>>) {
    return body;
  }
}
