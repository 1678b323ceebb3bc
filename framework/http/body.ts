import { HttpError } from "./errors.ts";
import { MultiDict } from "./multidict.ts";

const maxBodyBytes = 2 * 1024 * 1024;

export async function readForm(request: Request): Promise<MultiDict<string | File>> {
  const type = request.headers.get("content-type") ?? "";
  if (!/^(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(type)) {
    throw new HttpError(415, "Send the form as application/x-www-form-urlencoded or multipart/form-data.");
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > maxBodyBytes) throw new HttpError(413, `A form may hold at most ${maxBodyBytes} bytes.`);
    chunks.push(chunk);
  }
  try {
    const form = await new Response(Buffer.concat(chunks), { headers: { "content-type": type } }).formData();
    return new MultiDict<string | File>(form);
  } catch {
    throw new HttpError(400, "The form data is malformed. Send it again.");
  }
}
