import { type ComponentChildren, type FunctionComponent, h, options, type VNode } from "preact";
import { renderToStringAsync } from "preact-render-to-string";
import { withinTimeLimit } from "./time-limit.ts";

type AsyncComponent = (props: object) => Promise<ComponentChildren>;

/** What async components gave, by their props. */
type Outcomes = WeakMap<object, () => ComponentChildren>;

/** Its key in Preact's context. Each rendering has its own, so that an element kept in a constant runs again. */
const OUTCOMES = Symbol("outcomes");
/** For a theme that calls a renderer itself. */
const outcomesElsewhere: Outcomes = new WeakMap();
const wrappers = new WeakMap<object, FunctionComponent<object>>();

/** Preact renders an async component as nothing. This one suspends until the result is there. */
function suspending(component: AsyncComponent): FunctionComponent<object> {
  return (props, context?: { [OUTCOMES]?: Outcomes }) => {
    const outcomes = context?.[OUTCOMES] ?? outcomesElsewhere;
    const outcome = outcomes.get(props);
    if (outcome) return outcome() as VNode;
    throw component(props).then(
      (children) => outcomes.set(props, () => children),
      (error) =>
        outcomes.set(props, () => {
          throw error;
        }),
    );
  };
}

/** A function can return a promise without being declared async, which the hook below cannot tell. */
export function awaitingResult(component: FunctionComponent<object>): FunctionComponent<object> {
  if (component.constructor.name === "AsyncFunction" || component.prototype?.render) return component;
  return (props, context) => {
    const result: unknown = component(props, context);
    return result instanceof Promise ? h((async () => result) as never, {}) : (result as VNode);
  };
}

const previousHook = options.vnode;
options.vnode = (vnode) => {
  const { type } = vnode;
  if (typeof type === "function" && type.constructor.name === "AsyncFunction") {
    const wrapper = wrappers.get(type) ?? suspending(type as AsyncComponent);
    wrappers.set(type, wrapper);
    vnode.type = wrapper as VNode["type"];
  }
  previousHook?.(vnode);
};

/** Renders an element in which any component may be async. */
export async function renderElement<Props>(element: VNode<Props>): Promise<string> {
  const html = await withinTimeLimit(Promise.resolve(renderToStringAsync(element as VNode, { [OUTCOMES]: new Map() })));
  // The renderer brackets what had to wait, for a hydration that never happens here.
  return html.replaceAll("<!--$s-->", "").replaceAll("<!--/$s-->", "");
}
