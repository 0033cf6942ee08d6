import { createRemoteJWKSet, jwtVerify } from "jose";
import * as openid from "openid-client";
import type { Provider } from "../../config/connections.ts";
import type { Identity } from "../../operations/single-sign-on.ts";
import { asBoolean, asList, asText, type Data, isData, own } from "../../storage/values.ts";

/** What the browser holds on to while it is at the provider. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

const LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";
const PATIENCE_SECONDS = 10;

const known = new WeakMap<Provider, Promise<Connection>>();

/** One provider, by OpenID Connect if it has an issuer, else by plain OAuth 2. */
export class Connection {
  readonly #provider: Provider;
  readonly #client: openid.Configuration;
  #keys: ReturnType<typeof createRemoteJWKSet> | undefined;

  private constructor(provider: Provider, client: openid.Configuration) {
    this.#provider = provider;
    this.#client = client;
  }

  /** A discovery that fails is tried again with the next sign-in. */
  static to(provider: Provider): Promise<Connection> {
    const connecting = known.get(provider) ?? configure(provider).then((client) => new Connection(provider, client));
    known.set(provider, connecting);
    connecting.catch(() => known.delete(provider));
    return connecting;
  }

  async begin(callbackUrl: string): Promise<{ url: URL; checks: Checks }> {
    const checks = {
      state: openid.randomState(),
      nonce: openid.randomNonce(),
      verifier: openid.randomPKCECodeVerifier(),
    };
    const url = openid.buildAuthorizationUrl(this.#client, {
      redirect_uri: callbackUrl,
      scope: this.#provider.scopes,
      state: checks.state,
      code_challenge: await openid.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: "S256",
      ...(this.#provider.issuer && { nonce: checks.nonce }),
    });
    return { url, checks };
  }

  /** Trades the code in the callback's URL for who has signed in. Throws if anything does not match. */
  async finish(url: URL, { state, nonce, verifier }: Checks, afterSignOut: string): Promise<Identity> {
    const { issuer, claims: paths, userinfo_url, emails_url } = this.#provider;
    // A plain OAuth server may name itself, but there is no issuer to hold that to.
    if (!issuer) url.searchParams.delete("iss");
    const tokens = await openid.authorizationCodeGrant(this.#client, url, {
      expectedState: state,
      pkceCodeVerifier: verifier,
      ...(issuer && { expectedNonce: nonce }),
    });
    const { userinfo_endpoint, end_session_endpoint } = this.#client.serverMetadata();
    const inToken = tokens.claims();
    const fetched = inToken
      ? userinfo_endpoint && (await openid.fetchUserInfo(this.#client, tokens.access_token, inToken.sub))
      : await this.#read(userinfo_url ?? "", tokens.access_token);
    const claims: Data = { ...inToken, ...(isData(fetched) && fetched) };
    const subject = asText(claims.sub ?? claims.id);
    if (!subject) throw new Error("The provider did not say who it is");

    const listed = emails_url
      ? asList(await this.#read(emails_url, tokens.access_token))
          .filter(isData)
          .find(({ primary }) => primary === true)
      : undefined;
    const signOut =
      end_session_endpoint &&
      openid.buildEndSessionUrl(this.#client, {
        id_token_hint: tokens.id_token ?? "",
        post_logout_redirect_uri: afterSignOut,
      });
    return {
      subject,
      sid: asText(inToken?.sid),
      signOutUrl: signOut ? signOut.href : undefined,
      username: asText(claimAt(claims, paths.username)),
      fullName: asText(claimAt(claims, paths.name)),
      email: asText(listed ? listed.email : claimAt(claims, paths.email)),
      isEmailVerified: asBoolean(listed ? listed.verified : claimAt(claims, paths.email_verified)) === true,
      roles: paths.role === undefined ? undefined : asList(claimAt(claims, paths.role)).map(String),
    };
  }

  /** Whose sessions a back-channel logout token ends. Throws if it is not one from this provider, for us. */
  async readLogoutToken(token: string): Promise<{ subject: string | undefined; sid: string | undefined }> {
    const { issuer, jwks_uri = "" } = this.#client.serverMetadata();
    this.#keys ??= createRemoteJWKSet(new URL(jwks_uri));
    const { payload } = await jwtVerify(token, this.#keys, {
      issuer,
      audience: this.#provider.client_id,
      maxTokenAge: "10 minutes",
      clockTolerance: 30,
    });
    // Otherwise an ID token would pass for one.
    if (!isData(payload.events) || !payload.events[LOGOUT_EVENT] || "nonce" in payload || !(payload.sub || payload.sid))
      throw new Error("It is no logout token");
    return { subject: payload.sub, sid: asText(payload.sid) };
  }

  async #read(url: string, token: string): Promise<unknown> {
    const response = await openid.fetchProtectedResource(
      this.#client,
      token,
      new URL(url),
      "GET",
      null,
      new Headers({ accept: "application/json" }),
    );
    if (!response.ok) throw new Error(`The provider answered ${response.status} when asked for the user`);
    return response.json();
  }
}

async function configure({
  issuer,
  client_id,
  client_secret,
  authorization_url = "",
  token_url,
}: Provider): Promise<openid.Configuration> {
  // The config allows plain HTTP only on this machine.
  const execute = (issuer ?? authorization_url).startsWith("http:") ? [openid.allowInsecureRequests] : [];
  const server = issuer
    ? (
        await openid.discovery(new URL(issuer), client_id, undefined, undefined, { execute, timeout: PATIENCE_SECONDS })
      ).serverMetadata()
    : {
        issuer: authorization_url,
        authorization_endpoint: authorization_url,
        token_endpoint: token_url,
        token_endpoint_auth_methods_supported: ["client_secret_post"],
      };
  const takesBasic = server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") ?? true;
  const proof = !client_secret
    ? openid.None()
    : takesBasic
      ? openid.ClientSecretBasic(client_secret)
      : openid.ClientSecretPost(client_secret);
  const { supportsPKCE: _helper, ...metadata } = server as openid.ServerMetadata;
  const client = new openid.Configuration(metadata as openid.ServerMetadata, client_id, undefined, proof);
  client.timeout = PATIENCE_SECONDS;
  for (const step of execute) step(client);
  return client;
}

/** `realm_access/roles/0`. A claim whose own name has slashes, as a URL does, is found too. */
function claimAt(claims: Data, path: string): unknown {
  const step = (value: unknown, key: string): unknown =>
    typeof value === "object" && value !== null ? own(value as Data, key) : undefined;
  return own(claims, path) ?? path.split("/").reduce(step, claims);
}
