/**
 * Messages between the server and a worker process. Node's own channel copies a whole message on the event loop, so
 * here large byte arrays travel beside it as they are. Each frame is a kind, a length and that many bytes.
 */
import type { Duplex } from 'node:stream';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';

const [ATTACHMENT, MESSAGE] = [0, 1];
const HEADER_BYTES = 5;
const LEAST_ATTACHED_BYTES = 65_536;

/** The hooks that Node documents and does not declare. */
interface Hooks {
  _writeHostObject(view: ArrayBufferView): void;
  _readHostObject(): ArrayBufferView;
}

export function send(socket: Duplex, message: unknown): void {
  function writeFrame(kind: number, bytes: Uint8Array): void {
    const header = Buffer.alloc(HEADER_BYTES, kind);
    header.writeUInt32LE(bytes.length, 1);
    socket.write(header);
    socket.write(bytes);
  }
  const attachments: Uint8Array[] = [];
  const serializer = new DefaultSerializer() as DefaultSerializer & Hooks;
  const writeInline = serializer._writeHostObject.bind(serializer);
  serializer._writeHostObject = (view) => {
    const place = view instanceof Uint8Array && view.length >= LEAST_ATTACHED_BYTES ? attachments.push(view) : 0;
    serializer.writeUint32(place);
    if (place === 0) writeInline(view);
  };
  serializer.writeHeader();
  serializer.writeValue(message);
  for (const attachment of attachments) writeFrame(ATTACHMENT, attachment);
  writeFrame(MESSAGE, serializer.releaseBuffer());
}

function decode(bytes: Buffer, attachments: readonly Buffer[]): unknown {
  const deserializer = new DefaultDeserializer(bytes) as DefaultDeserializer & Hooks;
  const readInline = deserializer._readHostObject.bind(deserializer);
  deserializer._readHostObject = () => attachments[deserializer.readUint32() - 1] ?? readInline();
  deserializer.readHeader();
  return deserializer.readValue();
}

export function receive<T>(socket: Duplex, onMessage: (message: T) => void): void {
  const header = Buffer.alloc(HEADER_BYTES);
  const attachments: Buffer[] = [];
  let [target, filled] = [header, 0];
  socket.on('data', (chunk: Buffer) => {
    for (let used = 0; used < chunk.length; ) {
      const copied = chunk.copy(target, filled, used);
      used += copied;
      filled += copied;
      if (filled < target.length) return;
      const whole = target;
      [target, filled] = [whole === header ? Buffer.allocUnsafeSlow(header.readUInt32LE(1)) : header, 0];
      if (whole === header) continue;
      if (header[0] === ATTACHMENT) attachments.push(whole);
      else onMessage(decode(whole, attachments.splice(0)) as T);
    }
  });
}
