import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import mongoose, { type InferRawDocType, type Types } from 'mongoose';

export const fields = { title: { type: String, required: true }, due: Date } as const;
export const Note = mongoose.model(
  'Note',
  new mongoose.Schema({ title: { type: String, required: true }, tags: [String] }, { timestamps: true }),
);
const Order = mongoose.model(
  'Order',
  new mongoose.Schema({
    lines: [{ quantity: Number }],
    // The inferred type of a nested schema has no _id, so one would be cut.
    address: new mongoose.Schema({ city: String }, { _id: false }),
    nested: { level: Number },
    note: { type: mongoose.Schema.Types.ObjectId, ref: 'Note' },
    counts: { type: Map, of: Number },
  }),
);

interface Comment {
  text: string;
  note: { title: string };
  by: Types.ObjectId;
}
const Comments = mongoose.model(
  'Comment',
  new mongoose.Schema<Comment>(
    { text: String, note: { type: mongoose.Schema.Types.ObjectId, ref: 'Note' }, by: mongoose.Schema.Types.ObjectId },
    { _id: false },
  ),
);

const note = new Note({ title: 'Hello', tags: ['a'], createdAt: new Date(0) });
const order = new Order({
  lines: [{ quantity: 1 }],
  address: { city: 'Oslo' },
  nested: { level: 2 },
  note: note._id,
  counts: { a: 1 },
});
const plainOrder = new Order({ lines: [{ quantity: 1 }], address: { city: 'Oslo' }, nested: { level: 2 } });

@RestController('/mongoose')
export class MongooseController {
  @GetMapping('/timestamps')
  timestamps() {
    return note;
  }

  @GetMapping('/list')
  list() {
    return { notes: [note] };
  }

  @GetMapping('/subdocuments')
  subdocuments() {
    return order;
  }

  @GetMapping('/toObject')
  toObject() {
    return plainOrder.toObject();
  }

  @GetMapping('/json')
  json() {
    return order.toJSON();
  }

  @GetMapping('/unpopulated')
  unpopulated(): Comment {
    return new Comments({ text: 'Hi' }).set({ note: note._id, by: note._id });
  }

  @PostMapping('/raw')
  raw(body: RequestBody<Omit<InferRawDocType<typeof fields>, '_id'>>) {
    return body;
  }
}
