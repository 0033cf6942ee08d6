/** A request that is turned down, with the HTTP status that says why. Its message is safe to show to anyone. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function notFound(): Refusal {
  return new Refusal(404, "Not found");
}

export function badParameter(name: string, expected: string): Refusal {
  return new Refusal(400, `The parameter "${name}" must be ${expected}`);
}
