import type { Page } from "../content/page.ts";
import type { Order } from "../content/page-order.ts";
import type { PublicView } from "../content/public-view.ts";
import type { Vocabulary } from "../content/vocabulary.ts";
import type { FlexStore } from "../flex/flex-store.ts";
import type { FormAttempt } from "../forms/form-values.ts";
import type { FormDefinition } from "../forms/forms.ts";
import type { Bodies, CodeContext } from "../render/bodies.ts";
import type { LinkContext } from "../render/finish-html.ts";
import type { Search } from "../search/search.ts";
import type { Visitor } from "../variants/visitor.ts";
import type { Theme } from "./theme.ts";
import type { FeedLink, TemplateProps } from "./types.ts";

/** The parts of a site that templates draw on. */
export interface ThemeServices extends LinkContext {
  basePath: string;
  theme: Theme;
  bodies: Bodies;
  search: Search;
  flex: FlexStore;
  forms: ReadonlyMap<string, FormDefinition>;
  vocabulary: Vocabulary;
  siteProps: Pick<TemplateProps, "site" | "config">;
  menusIn(view: PublicView): TemplateProps["menus"];
  feedsOf(view: PublicView, page: Page): FeedLink[];
}

/** The pages whose title or text an answer shows, so that a static build knows what an edit affects. */
export interface Reads {
  pages: Set<Page>;
  /** True if any title or text could change it, as with a search or a list by title. */
  isOpenEnded: boolean;
}

/** Notes what an order means for reusing the answer. */
export function noteOrder({ request }: RenderScope, order: Order | undefined): void {
  request.isVolatile ||= order?.by === "random";
  request.reads.isOpenEnded ||= order?.by === "title";
}

/** What sets an answer apart from the page as every visitor gets it. */
export interface Occasion {
  /** A form on the page was sent, and refused. */
  attempt?: FormAttempt;
  /** For a static build, where nothing would take a form. */
  isStatic?: boolean;
  /** In a preview, what stands in for the page of the same id. */
  staged?: Page;
  /** Whose variants are shown; by default, whom the query names. */
  visitor?: Visitor | undefined;
}

/** What one answer is rendered with. */
export interface RenderScope {
  services: ThemeServices;
  view: PublicView;
  request: Occasion & {
    pathname: string;
    search: string;
    /** Set when the answer must differ from request to request. */
    isVolatile: boolean;
    reads: Reads;
    /** Set when the theme looks at `site.basePath`, and so puts it before its links itself. */
    knowsBasePath?: boolean;
  };
  /** The ids of the pages whose code is running, outermost first. */
  running: readonly string[];
  codeOf(page: Page, scope: RenderScope): CodeContext;
}
