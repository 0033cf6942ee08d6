import { readBlueprints } from "../blueprints/blueprints.ts";
import type { MediaEntry } from "../content/folder.ts";
import type { Page } from "../content/page.ts";
import { compareText } from "../content/page-order.ts";
import { answerPath } from "../site/answer-path.ts";
import { existsIn } from "../site/page-values.ts";
import type { Site } from "../site/site.ts";
import { Pacer } from "../storage/pacer.ts";
import { type Fault, formatProblem, type Problem, ProblemError } from "../storage/problem.ts";
import { Refusal } from "../storage/refusal.ts";
import { openScope } from "../themes/render-page.ts";
import { bodyOf } from "../themes/theme-page.ts";
import { frontmatterFaults } from "./frontmatter-check.ts";
import { removedHtml } from "./html-check.ts";
import { idsIn, LinkCheck, type References, referencesIn } from "./link-check.ts";
import { mediaIn, mediaProblems } from "./media-check.ts";
import { deadSettings, likelyDuplicates, missingTemplates, shadowedPages } from "./structure-check.ts";

interface Rendered {
  references: References[];
  ids: Map<string, string[]>;
  media: Set<MediaEntry>;
  failed: Set<Page>;
}

/** Every problem in a site, by file and line. It renders each public page to find them. */
export async function checkSite(site: Site): Promise<Problem[]> {
  const { index } = site.content;
  const problems = [...site.problems, ...site.flex.violations(existsIn(site, () => false)), ...deadSettings(site)];
  const add = (page: Page, faults: Fault[]): number =>
    problems.push(...faults.map((found) => ({ ...found, file: index.fileOf(page.source) })));
  const pages = index.views
    .flatMap(({ language }) => index.everyPage(language))
    .filter((page) => !page.isFallback && !page.source.isUnreadable);

  const rendered = await renderAll(site, problems);
  const links = new LinkCheck(site, rendered.ids);
  // A server that runs the check goes on serving pages.
  const pacer = new Pacer(10);
  for (const references of rendered.references) {
    add(references.page, links.faultsOf(references));
    if (pacer.isDue) await pacer.pause();
  }

  const blueprints = readBlueprints(site.setup.root, problems);
  for (const page of pages) {
    if (pacer.isDue) await pacer.pause();
    add(page, frontmatterFaults(site, page, blueprints.get(page.template)));
    const isTrusted = page.source.frontmatter.trusted_html ?? site.config.site.trusted_html;
    if (page.state === "public" && page.source.format !== "tsx" && !isTrusted && !rendered.failed.has(page))
      add(page, removedHtml(page.source));
  }
  const structure = [missingTemplates, likelyDuplicates, shadowedPages].flatMap((check) => check(site, pages));
  const all = [...problems, ...structure, ...(await mediaProblems(site, rendered.media))];
  const distinct = new Map(all.map((problem) => [formatProblem(problem), problem]));
  return [...distinct.values()].sort((a, b) => compareText(a.file, b.file) || a.line - b.line);
}

async function renderAll(site: Site, problems: Problem[]): Promise<Rendered> {
  const rendered: Rendered = { references: [], ids: new Map(), media: new Set(), failed: new Set() };
  const pacer = new Pacer(10);
  for (const view of site.content.index.views) {
    for (const page of [...view.pages]) {
      if (pacer.isDue) await pacer.pause();
      try {
        const { html } = await bodyOf(page, openScope(site, view, page.route, ""));
        if (!page.isFallback) rendered.references.push(referencesIn(page, html));
        const answer = page.isRoutable ? await answerPath(site, page.route) : undefined;
        const document = answer?.status === 200 ? answer.body.toString() : undefined;
        if (document) rendered.ids.set(page.route, idsIn(document));
        for (const entry of mediaIn(site, html + document)) rendered.media.add(entry);
      } catch (error) {
        // A refusal is a redirect loop, which the frontmatter check reports.
        if (!(error instanceof ProblemError || error instanceof Refusal)) throw error;
        if (error instanceof ProblemError) problems.push(...error.problems);
        rendered.failed.add(page);
      }
    }
  }
  return rendered;
}
