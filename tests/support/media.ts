/** A real picture of one pixel. Bytes after its end make files that differ. */
export function png(tail = ""): Buffer<ArrayBuffer> {
  const pixel = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==";
  return Buffer.concat([Buffer.from(pixel, "base64"), Buffer.from(tail)]);
}

/** One second of silence: 8 kHz, 8 bits, mono. */
export function wav(): Buffer<ArrayBuffer> {
  const header = "52494646641f000057415645666d74201000000001000100401f0000401f00000100080064617461401f0000";
  return Buffer.concat([Buffer.from(header, "hex"), Buffer.alloc(8000, 128)]);
}
