/** An answer that is not a success. */
export class DuneError extends Error {
  override readonly name = "DuneError";
  readonly status: number;
  /** Such as `CONFLICT`, `DUPLICATE` or `INVALID`. The public API has none. */
  readonly code: string | undefined;
  readonly details: {
    /** 422: what is wrong, by field. */
    fields?: Record<string, string>;
    /** `CONFLICT`: the keys that both edits changed, or `body`; both sides of each; and what is there now. */
    overlaps?: string[];
    conflict?: { version: string; sides: Array<{ where: string; mine: unknown; theirs: unknown }> };
    current?: { version?: string } & Record<string, unknown>;
    /** `DUPLICATE` */
    existing?: { route: string; title?: string };
    /** 404 of `drafts.attend`: where the page is now. */
    movedTo?: string;
    /** `IN_USE` */
    usedBy?: string[];
    /** `HAS_DESCENDANTS` */
    count?: number;
    /** 429: seconds. */
    retryAfter?: number;
    /** In a batch, which step was refused, from 0. */
    step?: number;
  };

  constructor(status: number, body: { error?: string; code?: string; details?: DuneError["details"] }) {
    super(body.error ?? `The server answered ${status}`);
    this.status = status;
    this.code = body.code;
    this.details = body.details ?? {};
  }
}
