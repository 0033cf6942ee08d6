import { z } from "zod";
import { OPERATIONS } from "./list.ts";
import { type Endpoint, nothing, type Operation, splitRoute, values } from "./operation.ts";
import { type JsonSchema, parametersOf } from "./parameters.ts";
import { PUBLIC_ENDPOINTS } from "./public-endpoints.ts";

export type Described = Endpoint & Partial<Operation>;

const SECURITY_SCHEMES = {
  bearer: { type: "http", scheme: "bearer", description: "An API token or a JWT" },
  apiKey: { type: "apiKey", in: "header", name: "X-API-Key" },
  cookie: { type: "apiKey", in: "cookie", name: "dune_session" },
};
const failure = z.object({
  error: z.string(),
  code: z.string().optional().describe("Only below /api/v1 and /api/forms"),
  details: values.optional(),
});

/** Its values are those of the form's fields, and its answer is a redirect, so it is no Endpoint. */
const SUBMIT = {
  operationId: "site.submit",
  summary: "Send a form",
  tags: ["site"],
  security: [],
  parameters: [{ name: "name", in: "path", required: true, schema: { type: "string" } }],
  requestBody: {
    required: true,
    content: Object.fromEntries(
      ["application/json", "application/x-www-form-urlencoded", "multipart/form-data"].map((type) => [
        type,
        { schema: { type: "object" } },
      ]),
    ),
  },
};

/** Every route with its whole path: the public ones, then those for management if that is on. */
export function describedRoutes(withManagement: boolean): Array<{ endpoint: Described; method: string; path: string }> {
  const under = (prefix: string) => (endpoint: Described) => ({
    endpoint,
    method: splitRoute(endpoint).method,
    path: prefix + splitRoute(endpoint).path,
  });
  return [...PUBLIC_ENDPOINTS.map(under("/api")), ...(withManagement ? OPERATIONS.map(under("/api/v1")) : [])];
}

/** Where an input goes in a request. */
export function placeOf(endpoint: Described, name: string): "path" | "query" | "body" {
  if (endpoint.route.includes(`{${name}}`)) return "path";
  return endpoint.takesFile || /^(GET|DELETE) /.test(endpoint.route) ? "query" : "body";
}

export function openApiDocument(
  site: { title: string; url: string; version: string },
  withManagement: boolean,
): object {
  const schemas: Record<string, JsonSchema> = {};
  /** Each schema is a component, so that those which refer to themselves have an address. */
  const component = (name: string, schema: z.ZodType, io: "input" | "output"): object => {
    const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io });
    const address = `#/components/schemas/${name}`;
    // Answers may gain fields.
    const json =
      io === "output" ? JSON.stringify(rest).replaceAll(',"additionalProperties":false', "") : JSON.stringify(rest);
    schemas[name] = JSON.parse(json.replaceAll('"$ref":"#', `"$ref":"${address}`));
    return { "application/json": { schema: { $ref: address } } };
  };
  const refused = { description: "Refused", content: component("Error", failure, "output") };

  const paths: Record<string, Record<string, object>> = {};
  for (const { endpoint, method, path } of describedRoutes(withManagement)) {
    const { name, summary, permission, creates, takesFile, givesFile, input, output } = endpoint;
    const inUrl = parametersOf(endpoint).filter((parameter) => placeOf(endpoint, parameter.name) !== "body");
    const body = z.strictObject(
      Object.fromEntries(Object.entries(input.shape).filter(([key]) => placeOf(endpoint, key) === "body")),
    );
    const content = takesFile
      ? { "application/octet-stream": {} }
      : Object.keys(body.shape).length > 0 && component(`${name}.input`, body, "input");
    const success =
      output === nothing
        ? { 204: { description: "Done" } }
        : {
            [creates ? 201 : 200]: {
              description: "Done",
              content: givesFile ? { "application/zip": {} } : component(`${name}.output`, output, "output"),
            },
          };
    const isClosed = permission !== undefined && permission !== "anyone";
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: {
        operationId: name,
        summary,
        tags: name.split(".", 1),
        ...(isClosed && { description: `Permission: ${permission}` }),
        security: isClosed ? Object.keys(SECURITY_SCHEMES).map((scheme) => ({ [scheme]: [] })) : [],
        parameters: inUrl.map((each) => ({
          name: each.name,
          in: placeOf(endpoint, each.name),
          required: each.isRequired,
          schema: each.schema,
          ...(each.schema.type === "array" && { explode: false }),
          ...(each.schema.type === "object" && { style: "deepObject" }),
        })),
        ...(content && { requestBody: { required: true, content } }),
        responses: { ...success, default: refused },
      },
    };
  }
  paths["/api/forms/{name}"] = {
    ...paths["/api/forms/{name}"],
    post: { ...SUBMIT, responses: { 303: { description: "Stored" }, default: refused } },
  };
  const info = {
    title: `${site.title} API`,
    version: site.version,
    description: "`{route}` and `{path}` take the rest of the URL, slashes included.",
  };
  return {
    openapi: "3.1.0",
    info,
    servers: [{ url: site.url }],
    paths,
    components: { schemas, securitySchemes: SECURITY_SCHEMES },
  };
}
