// A page with nothing but the engine, for its tests.
import { Engine } from "../engine";

Object.assign(globalThis, { engine: new Engine() });
