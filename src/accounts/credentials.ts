import { hash, randomBytes } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { readIfThere, writeDurably } from "../storage/durable-file.ts";
import { readStored, storedJson, storedNames } from "../storage/stored-json.ts";
import type { User } from "./users.ts";

/** A `refresh` credential is the session behind JWTs; `reset` is what a password e-mail carries. */
export type CredentialKind = "session" | "refresh" | "token" | "reset";

export interface Credential {
  id: string;
  kind: CredentialKind;
  username: string;
  /** Ties it to the account as it was: see `sealOf`. */
  seal: string;
  secretHash: string;
  /** Of a refresh token, the secrets that it has replaced. */
  spentHashes?: string[];
  label: string;
  scopes?: string[] | undefined;
  /** Of a session that a provider has started. `sid` is the provider's own. */
  sso?: { provider: string; subject: string; sid: string | undefined; signOutUrl: string | undefined };
  createdAt: string;
  expiresAt: string;
}

const digest = (text: string): string => hash("sha256", text);
export const randomSecret = (): string => randomBytes(32).toString("base64url");

/** A new account under an old name gets none of the old credentials; nor, API tokens aside, does a new password. */
function sealOf(user: User, kind: CredentialKind): string {
  return digest(kind === "token" ? user.createdAt : user.createdAt + user.passwordHash);
}

/** Sessions and tokens, one file each. A credential is `dune_ID_SECRET`, and only the secret's hash is kept. */
export class Credentials {
  readonly #dir: string;
  readonly #keyFile: string;

  constructor(runtimeDir: string) {
    this.#dir = path.join(runtimeDir, "credentials");
    this.#keyFile = path.join(runtimeDir, "jwt-key");
  }

  async issue(
    user: User,
    kind: CredentialKind,
    seconds: number,
    label: string,
    more: Pick<Credential, "scopes" | "sso"> = {},
  ): Promise<{ secret: string; credential: Credential }> {
    await this.revokeWhere(isExpired);
    const [createdAt = "", expiresAt = ""] = [0, seconds].map((later) =>
      new Date(Date.now() + later * 1000).toISOString(),
    );
    const id = randomBytes(12).toString("hex");
    return this.#store({
      id,
      kind,
      username: user.username,
      seal: sealOf(user, kind),
      secretHash: "",
      label: label.slice(0, 200),
      ...more,
      createdAt,
      expiresAt,
    });
  }

  /** Gives a refresh token a new secret. */
  rotate(credential: Credential): Promise<{ secret: string; credential: Credential }> {
    return this.#store({
      ...credential,
      spentHashes: [credential.secretHash, ...(credential.spentHashes ?? [])].slice(0, 20),
    });
  }

  /** Lets one session outlive the change of password that it has made. */
  async reseal(id: string, user: User): Promise<void> {
    const credential = this.byId(id);
    if (credential)
      await writeDurably(this.#fileOf(id), storedJson({ ...credential, seal: sealOf(user, credential.kind) }), 0o600);
  }

  byId(id: string): Credential | undefined {
    const credential = /^[\da-f]{24}$/.test(id) ? readStored<Credential>(this.#fileOf(id)) : undefined;
    return credential && !isExpired(credential) ? credential : undefined;
  }

  /** A refresh token that is used twice has been stolen, and is revoked for thief and owner alike. */
  async bySecret(secret: string, kind: CredentialKind): Promise<Credential | undefined> {
    const credential = this.byId(secret.split("_")[1] ?? "");
    if (credential?.spentHashes?.includes(digest(secret))) await this.revoke(credential.id);
    return credential?.kind === kind && credential.secretHash === digest(secret) ? credential : undefined;
  }

  isValidFor(credential: Credential, user: User | undefined): user is User {
    return user !== undefined && !user.disabled && credential.seal === sealOf(user, credential.kind);
  }

  of(user: User, kinds: CredentialKind[]): Credential[] {
    const live = this.#all().filter(
      (each) => each.username === user.username && each.seal === sealOf(user, each.kind) && !isExpired(each),
    );
    return live.filter(({ kind }) => kinds.includes(kind)).sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  revoke(id: string): Promise<void> {
    return fs.rm(this.#fileOf(id), { force: true });
  }

  async revokeWhere(isMeant: (credential: Credential) => boolean): Promise<void> {
    for (const { id } of this.#all().filter(isMeant)) await this.revoke(id);
  }

  /** The key that signs JWTs. It is made by the first call that is allowed to. */
  async signingKey(mayCreate: boolean): Promise<Buffer | undefined> {
    if (mayCreate && !readIfThere(this.#keyFile)) await writeDurably(this.#keyFile, randomSecret(), 0o600);
    return readIfThere(this.#keyFile);
  }

  async #store(unsigned: Credential): Promise<{ secret: string; credential: Credential }> {
    const secret = `dune_${unsigned.id}_${randomSecret()}`;
    const credential = { ...unsigned, secretHash: digest(secret) };
    await writeDurably(this.#fileOf(credential.id), storedJson(credential), 0o600);
    return { secret, credential };
  }

  #all(): Credential[] {
    return storedNames(this.#dir).flatMap((id) => readStored<Credential>(this.#fileOf(id)) ?? []);
  }

  #fileOf(id: string): string {
    return path.join(this.#dir, `${id}.json`);
  }
}

function isExpired({ expiresAt }: Credential): boolean {
  return Date.parse(expiresAt) <= Date.now();
}
