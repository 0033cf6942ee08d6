import { LIMITS } from "../storage/limits.ts";
import type { ImageOptions } from "./image-options.ts";

export interface Size {
  width: number;
  height: number;
}

export function scaled({ width, height }: Size, factor: number): Size {
  return { width: Math.max(Math.round(width * factor), 1), height: Math.max(Math.round(height * factor), 1) };
}

/** The size of a processed image. Nothing is enlarged: where the source is too small, the frame shrinks and keeps its shape. */
export function outputSize(source: Size, { width, height, fit }: ImageOptions): Size {
  const ratios = [width && width / source.width, height && height / source.height].flatMap((ratio) => ratio || []);
  const scale = fit === "inside" || fit === "contain" ? Math.min(...ratios) : Math.max(...ratios);
  if (width && height && fit !== "inside" && fit !== "outside")
    return scaled({ width, height }, Math.min(1 / scale, 1));
  const largest = Math.min(LIMITS.imageSide / Math.max(source.width, source.height), 1);
  return scaled(source, ratios.length > 0 ? Math.min(scale, largest) : largest);
}
