import type { MediaEntry } from "../content/folder.ts";
import { Refusal } from "../storage/refusal.ts";
import { type ImageOptions, isProcessable } from "./image-options.ts";
import { outputSize, type Size, scaled } from "./image-size.ts";
import type { MediaLibrary } from "./media-library.ts";

/** The attributes of an `<img>` for a media file. */
export interface Picture extends Partial<Size> {
  src: string;
  srcset?: string;
  sizes?: string;
  alt?: string;
}

const PARAMETERS = ["width", "w", "height", "h", "quality", "q", "format", "f", "fit", "focal", "preset"];

/**
 * The URL for a file and the query that an author wrote after it. A query that the server would refuse, such
 * as Grav's `?width=1009&classes=shadow`, is dropped so that the file still shows.
 */
export function requestedUrl(
  library: MediaLibrary,
  entry: MediaEntry,
  query: string,
): { url: string; options?: ImageOptions } {
  const parameters = new URLSearchParams([...new URLSearchParams(query)].filter(([name]) => PARAMETERS.includes(name)));
  try {
    const options = parameters.size > 0 ? library.optionsFor(entry, parameters) : undefined;
    if (options) return { url: library.urlOf(entry, parameters.toString()), options };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return { url: library.urlOf(entry) };
}

export async function pictureOf(library: MediaLibrary, entry: MediaEntry, query = ""): Promise<Picture> {
  const { url, options } = requestedUrl(library, entry, query);
  const { alt } = library.describe(entry).meta;
  const picture: Picture = { src: url, ...(alt && { alt }) };
  const full = await library.dimensionsOf(entry);
  if (!full) return picture;
  if (options) return { ...picture, ...outputSize(full, options) };

  const wanted = Number(new URLSearchParams(query).get("width"));
  const shown = wanted >= 1 && wanted < full.width ? scaled(full, wanted / full.width) : full;
  const srcset = srcsetOf(library, entry, full.width);
  return {
    ...picture,
    ...shown,
    ...(srcset && { srcset, sizes: `(max-width: ${shown.width}px) 100vw, ${shown.width}px` }),
  };
}

function srcsetOf(library: MediaLibrary, entry: MediaEntry, fullWidth: number): string | undefined {
  // Encoding every frame of an animation again, for each width, costs more than it saves.
  if (!isProcessable(entry.name) || /\.gif$/i.test(entry.name)) return undefined;
  const allowed = library.images.allowed_sizes.toSorted((a, b) => a - b);
  // The first size that reaches the full width is the last one needed, since nothing is enlarged.
  const widths = allowed.filter((_width, index) => (allowed[index - 1] ?? 0) < fullWidth);
  if (widths.length < 2) return undefined;
  return widths
    .map((width) => `${library.urlOf(entry, `w=${width}&f=webp`)} ${Math.min(width, fullWidth)}w`)
    .join(", ");
}
