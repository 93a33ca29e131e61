import type { Engine } from "../engine";
import type { Jobs } from "./jobs";
import type { Store } from "./work/store";

/** What every part of the page is given. */
export interface App {
  engine: Engine;
  store: Store;
  jobs: Jobs;
  /** What the first result does not need waits for this. */
  started: Promise<unknown>;
}
