import { startCgi } from "../../../framework/hosts/cgi-start.ts";

export function answer(folder: string, onMiss: () => void): void {
  startCgi(folder, async () => {
    onMiss();
    return (await import("./load.ts")).start(folder);
  });
}
