import type { JSX } from "preact";
import type { Field, Fields } from "../../client/index.ts";
import type { Values } from "../core/api.ts";
import { site } from "../core/session.ts";
import { isValues, textOf, textsOf, VARIANTS } from "../core/values.ts";
import type { InputProps } from "./input.ts";
import { Items } from "./items.tsx";

const AUDIENCE: Fields = {
  label: { type: "text", label: "Name" },
  audience: { type: "list", label: "Audience", help: "Without one, it is for everyone." },
  active: { type: "toggle", label: "Active", default: true },
};
const DAYS = { mon: "Mon", tue: "Tue", wed: "Wed", thu: "Thu", fri: "Fri", sat: "Sat", sun: "Sun" };

const ON_ITS_CLOCK = "In the time zone below.";

const scheduleFields = (): Fields => ({
  start: { type: "datetime", label: "Shown from", help: ON_ITS_CLOCK },
  end: { type: "datetime", label: "Shown until", help: ON_ITS_CLOCK },
  days: { type: "list", label: "On these days", options: DAYS },
  times: { type: "list", label: "At these times", help: "Such as 09:00-17:30, or 22:00-02:00 overnight." },
  timezone: { type: "text", label: "Time zone", help: `If empty, the visitor's, or else ${site().timezone}.` },
});

/** A schedule can be written in several ways, and the fields know one. A day by itself ends at its end. */
function usualForm(written: unknown): Values {
  const { tz, ...schedule } = isValues(written) ? written : {};
  const { end, days, times, timezone = tz } = schedule;
  const usual = {
    timezone,
    end: /^\d{4}-\d\d-\d\d$/.test(textOf(end)) ? `${end}T23:59:59` : end,
    days:
      days &&
      textsOf(days).map((day) =>
        /^[0-6]$/.test(day) ? Object.keys(DAYS).at(Number(day) - 1) : day.slice(0, 3).toLowerCase(),
      ),
    times: times && [times].flat().map((span) => (isValues(span) ? `${span.from}-${span.to}` : span)),
  };
  return { ...schedule, ...Object.fromEntries(Object.entries(usual).filter(([, value]) => value)) };
}

/** In a list, a variant stands for one item or for several. */
function fieldOfData({ type, fields, blocks, ...rest }: Field, data: unknown): Field {
  const isItem = (type === "repeater" || type === "blocks") && isValues(data);
  const own = isItem ? (fields ?? blocks?.[textOf(data.type)]?.fields) : fields;
  const { options, multiple, to } = rest;
  return {
    type: type === "variants" || isItem ? "group" : type,
    label: "Content",
    fields: own,
    blocks,
    options,
    multiple,
    to,
  };
}

/** For a `variants` field, and for a value of any other type that has been given variants. */
export function VariantsInput({ field, value, onChange, nested }: InputProps): JSX.Element {
  const whole = isValues(value) ? value : {};
  return (
    <Items
      value={whole[VARIANTS]}
      onChange={(items) => onChange({ ...whole, [VARIANTS]: items })}
      additions={[["Add a variant", field.type === "variants" ? { data: {} } : {}]]}
      titleOf={(item, at) => textOf(item.label) || `Variant ${at + 1}`}
    >
      {(item, change, at) => {
        const meta = isValues(item.meta) ? item.meta : {};
        const reschedule = (schedule: unknown): void => change({ ...item, meta: { ...meta, schedule } });
        return (
          <>
            {nested({ ...AUDIENCE, data: fieldOfData(field, item.data) }, item, change, `${VARIANTS}.${at}`)}
            <details open={isValues(meta.schedule)}>
              <summary>Schedule</summary>
              <div class="stack inner">
                {nested(scheduleFields(), usualForm(meta.schedule), reschedule, `${VARIANTS}.${at}.meta.schedule`)}
              </div>
            </details>
          </>
        );
      }}
    </Items>
  );
}
