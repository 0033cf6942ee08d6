/**
 * An array that is filled when it is first touched. A getter would not do for props, which are copied by
 * every spread and every element.
 */
export function lazyArray<T>(fill: () => Iterable<T>): T[] {
  let isFilled = false;
  const filled = (array: T[]): T[] => {
    if (isFilled) return array;
    isFilled = true;
    for (const item of fill()) array.push(item);
    return array;
  };
  return new Proxy<T[]>([], {
    get: (array, key) => Reflect.get(filled(array), key),
    set: (array, key, value) => Reflect.set(filled(array), key, value),
    has: (array, key) => Reflect.has(filled(array), key),
    ownKeys: (array) => Reflect.ownKeys(filled(array)),
    getOwnPropertyDescriptor: (array, key) => Reflect.getOwnPropertyDescriptor(filled(array), key),
  });
}

/** Computes a value on first use. */
export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}
