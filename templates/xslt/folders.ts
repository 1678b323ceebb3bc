import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import type { XmlRoot } from "../xml/node.ts";
import { parseXml } from "../xml/parse.ts";

export class MissingFile extends Error {}

/** The only files a stylesheet can reach. A file in an earlier folder hides one of the same name in a later folder. */
export class TemplateFolders {
  private readonly folders: readonly string[];
  private readonly parsed = new Map<string, XmlRoot>();

  constructor(folders: readonly string[]) {
    this.folders = folders;
  }

  open(name: string, firstFolder = 0): XmlRoot {
    const normal = posix.normalize(name);
    if (/^(\/|\.\.(\/|$))|[\\\0]/.test(normal)) throw new Error(`"${name}" is outside the template folders.`);
    const paths = this.folders.map((folder) => join(folder, normal));
    const index = paths.findIndex((path, at) => at >= firstFolder && (this.parsed.has(path) || isFile(path)));
    const path = paths[index];
    if (path === undefined) {
      const tried = paths.slice(firstFolder).join(", ");
      throw new MissingFile(`"${normal}" was not found. Tried: ${tried}.`);
    }
    return this.parsed.get(path) ?? this.adopt(parseXml(this.read(path), path), normal, index);
  }

  private read(path: string): Buffer {
    const real = realpathSync.native(path);
    const holds = (folder: string): boolean =>
      existsSync(folder) && real.startsWith(join(realpathSync.native(folder), sep));
    if (!this.folders.some(holds)) throw new Error(`"${path}" is a link to a file outside the template folders.`);
    return readFileSync(real);
  }

  /** Takes a parsed document as the file `name`, so that it can refer to its neighbours. */
  adopt(root: XmlRoot, name: string, folder = 0): XmlRoot {
    root.open = (href) => {
      if (href === "") return root;
      if (/^([a-z][a-z\d+.-]*:|\/)/i.test(href)) {
        throw new Error(`"${href}" is outside the template folders; only relative paths are read.`);
      }
      const target = posix.join(posix.dirname(name), href.replace(/(%[\da-f]{2})+/gi, decodeURIComponent));
      // A file that asks for its own name means the file it overrides.
      return this.open(target, target === name && folder + 1 < this.folders.length ? folder + 1 : 0);
    };
    this.parsed.set(root.file, root);
    return root;
  }
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
