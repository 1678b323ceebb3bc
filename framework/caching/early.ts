import { key } from "../../cache/index.ts";
import { type Answer, type AnsweringCache, answerWith, mayUseCache, type Visit } from "./answer.ts";

/**
 * Answers from the cache before the application is loaded. The handler's query keys are not known yet, so a URL
 * with an unknown key finds nothing here, and is looked up again by `servePage`.
 */
export function earlyHit(cache: AnsweringCache, visit: Visit): Answer | undefined {
  const page = mayUseCache(visit) ? cache.read(key(visit.url)) : undefined;
  return page && answerWith(page, visit, cache.cdnLifetime);
}
