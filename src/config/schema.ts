import { IANAZone } from "luxon";
import { z } from "zod";
import { LIMITS } from "../storage/limits.ts";

const freeForm = z.record(z.string(), z.unknown());
const routeMap = z.record(z.string().regex(/^[^?#]+$/), z.string().min(1), {
  error: ({ code }) => (code === "invalid_key" ? "expected a path without a query" : undefined),
});
const count = z.int().min(0);
const side = z.int().min(1).max(LIMITS.imageSide);
const webUrl = z.url({ protocol: /^https?$/, error: "expected an address that starts with http:// or https://" });
const languageCode = z.string().refine(isLanguageCode, "expected a language code such as en or pt-BR");
const taxonomyName = z.string().regex(/^[\p{Ll}\p{Lo}\d_-]+$/u, "expected a lower-case name without spaces");

function isLanguageCode(code: string): boolean {
  try {
    return /^[a-z]{2,3}(-|$)/.test(code) && Intl.getCanonicalLocales(code).length === 1;
  } catch {
    return false;
  }
}

const site = z.looseObject({
  title: z.string().default("Dune site"),
  description: z.string().default(""),
  url: webUrl.optional(),
  author: z
    .looseObject({ name: z.string().optional(), email: z.string().optional(), url: z.string().optional() })
    .prefault({}),
  metadata: freeForm.default({}),
  home: z.string().optional(),
  taxonomies: z.array(taxonomyName).default(["category", "tag"]),
  redirects: routeMap.default({}),
  routes: routeMap.default({}),
  cors_origins: z.array(webUrl).default([]),
  trusted_html: z.boolean().default(false),
  noindex: z.boolean().default(false),
  feed: z
    .object({
      enabled: z.boolean().default(true),
      items: z.int().min(1).max(500).default(20),
      content: z.enum(["summary", "full"]).default("full"),
    })
    .prefault({}),
  sitemap: z.object({ enabled: z.boolean().default(true), exclude: z.array(z.string()).default([]) }).prefault({}),
  http_cache: z.object({ max_age: count.default(0), stale_while_revalidate: count.default(0) }).prefault({}),
});

const system = z.object({
  content: z.object({ dir: z.string().min(1).default("content") }).prefault({}),
  images: z
    .object({
      allowed_sizes: z.array(side).default([320, 640, 768, 1024, 1280, 1536, 1920]),
      default_quality: z.int().min(1).max(100).default(80),
      cache_dir: z.string().min(1).default(".dune/cache/images"),
      presets: z.record(z.string(), z.object({ width: side.optional(), height: side.optional() })).default({}),
    })
    .prefault({}),
  languages: z
    .object({
      supported: z.array(languageCode).default([]),
      default: languageCode.optional(),
      include_default_in_url: z.boolean().default(false),
    })
    .refine(({ supported, default: main }) => !main || supported.length === 0 || supported.includes(main), {
      path: ["default"],
      error: "expected one of the supported languages",
    })
    .transform((languages) => {
      const main = languages.default ?? languages.supported[0] ?? "en";
      return { ...languages, default: main, supported: [...new Set([...languages.supported, main])] };
    })
    .prefault({}),
  timezone: z
    .string()
    .refine((zone) => zone === "UTC" || IANAZone.isValidZone(zone), "expected a zone such as Europe/Berlin")
    .default("UTC"),
  dateformat: z.string().optional(),
  search: z.object({ enabled: z.boolean().default(true) }).prefault({}),
  logging: z
    .object({
      level: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
      requests: z.boolean().default(false),
    })
    .prefault({}),
});

const theme = z.object({
  name: z.string().min(1).default("default"),
  parent: z.string().min(1).optional(),
  custom: freeForm.default({}),
});

const admin = z.looseObject({
  enabled: z.boolean().default(true),
  path: z
    .string()
    .regex(/^\/[\w/-]+$/, "expected a path such as /admin")
    .default("/admin"),
  dataDir: z.string().min(1).default("data"),
  runtimeDir: z.string().min(1).default(".dune/admin"),
  maxRevisions: z.int().min(1).default(50),
  maxUploadMb: z.number().positive().default(100),
  sessionLifetime: z.int().min(1).default(86_400),
  git_commit: z.boolean().default(false),
  registration: z.boolean().default(false),
  trusted_proxies: z
    .array(z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], "expected an IP address or range"))
    .default([]),
  mail: z.object({ smtp: z.string().optional(), from: z.string().optional() }).prefault({}),
});

export const configSchema = z.object({
  site: site.prefault({}),
  system: system.prefault({}),
  theme: theme.prefault({}),
  admin: admin.prefault({}),
});

export type Config = z.output<typeof configSchema>;
export type ImageConfig = Config["system"]["images"];
export type Languages = Config["system"]["languages"];

/** The path of `site.url` without a trailing slash: `""` for a site at the root. */
export function basePathOf(config: Config): string {
  return config.site.url ? new URL(config.site.url).pathname.replace(/\/+$/, "") : "";
}
