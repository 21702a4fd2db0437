/** The one module that touches the host's model. Each view of a widget has a link of its own. */

import type { Settings } from "./scenes";
import type { State } from "./types";
import { unpack } from "./unpack";

type Listener = (message?: unknown, buffers?: DataView[]) => void;

export interface Model {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  on(event: string, listener: Listener): void;
  off(event: string, listener: Listener): void;
  send(content: unknown): void;
  widget_manager?: object;
}

interface Reply {
  id: string;
  result?: unknown;
  error?: string;
}

const PACKED = new Set(["_scene", "_highlight", "_view_scene", "_view_highlight"]);
/** The browser can show a change to these without hearing back. */
const LOCAL = new Set([
  "selection",
  "category_order",
  "_cluster_order",
  "ribbons",
  "orientation",
  "axes",
  "height",
  "numbers",
]);
export const NEEDS_KERNEL = "This needs Python, and a saved page has none. Use the notebook.";

export class Link {
  /** Whether Python has yet to answer a change. */
  waiting = false;
  private readonly watched = new Set<string>();
  private readonly edited = new Set<string>();
  private readonly unpacked = new Map<string, { raw: unknown; value: unknown }>();
  private readonly requests = new Map<string, (reply: Reply) => void>();
  private readonly prefix = Math.random().toString(36).slice(2);
  private sent = 0;
  private scheduled = false;
  private closed = false;
  private revision: unknown;

  constructor(
    private readonly model: Model,
    readonly live: boolean,
    private readonly onChange: () => void,
  ) {
    model.on("msg:custom", this.receive);
    this.revision = this.get("_revision");
  }

  get<Name extends keyof State>(name: Name): State[Name] {
    return this.parameter(name) as State[Name];
  }

  /** Any trait by name, for the controls that methods declare. Reading a trait subscribes to it. */
  parameter(name: string): unknown {
    if (!this.watched.has(name)) {
      this.watched.add(name);
      this.model.on(`change:${name}`, this.schedule);
    }
    const raw = this.model.get(name);
    if (!PACKED.has(name)) return raw;
    if (this.unpacked.get(name)?.raw !== raw) this.unpacked.set(name, { raw, value: unpack(raw) });
    return this.unpacked.get(name)?.value;
  }

  set(changes: Partial<Settings>): void {
    this.setParameters(changes);
  }

  /** Sets any traits by name, for the controls that Python declares. */
  setParameters(changes: Record<string, unknown>): void {
    const differing = Object.entries(changes).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(this.parameter(name)),
    );
    for (const [name, value] of differing) {
      this.model.set(name, value);
      this.edited.add(name);
    }
    if (!differing.length) return;
    this.waiting ||= this.live && differing.some(([name]) => !LOCAL.has(name));
    this.model.save_changes();
    this.schedule();
  }

  /** Asks Python a question. Nothing changes. */
  ask<Result>(request: string, details: object = {}): Promise<Result> {
    if (!this.live) return Promise.reject(new Error(NEEDS_KERNEL));
    const id = `${this.prefix}-${this.sent++}`;
    return new Promise((resolve, reject) => {
      this.requests.set(id, (reply) =>
        reply.error === undefined ? resolve(unpack(reply.result) as Result) : reject(new Error(reply.error)),
      );
      this.model.send({ id, request, details });
    });
  }

  /** Has Python do something. The outcome, or the error, comes back in the traits. */
  command(command: string, details: object = {}): void {
    if (!this.live) return;
    this.waiting = true;
    // The host holds changes back while one is in flight, and a command would overtake them. So it takes
    // along the settings that the user saw.
    const settings = Object.fromEntries([...this.edited].map((name) => [name, this.model.get(name)]));
    this.edited.clear();
    this.model.send({ command, details, settings });
    this.schedule();
  }

  close(): void {
    this.closed = true;
    this.model.off("msg:custom", this.receive);
    for (const name of this.watched) this.model.off(`change:${name}`, this.schedule);
  }

  /** The traits of one message change one by one; draw once, when all have. */
  private readonly schedule = (): void => {
    if (this.scheduled) return;
    this.scheduled = true;
    queueMicrotask(() => {
      this.scheduled = false;
      if (this.closed) return;
      if (this.revision !== this.get("_revision")) this.waiting = false;
      this.revision = this.get("_revision");
      this.onChange();
    });
  };

  private readonly receive = (message?: unknown): void => {
    const reply = message as Reply | undefined;
    // Every view hears every reply, so most ids are another's.
    if (!reply || !this.requests.has(reply.id)) return;
    this.requests.get(reply.id)?.(reply);
    this.requests.delete(reply.id);
  };
}

/** A model for a saved page, which holds the traits and has no kernel behind it. */
export function savedModel(state: Record<string, unknown>): Model {
  const nothing = (): void => {};
  return {
    get: (name) => state[name],
    set: (name, value) => {
      state[name] = value;
    },
    save_changes: nothing,
    on: nothing,
    off: nothing,
    send: nothing,
  };
}
