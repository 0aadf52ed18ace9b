interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value of a `Map` or `WeakMap` under this key, made first if there is none. */
export function getOrAdd<K, V extends object | string>(
  table: Table<K, V>,
  key: K,
  make: () => NoInfer<V>,
): V {
  const known = table.get(key);
  if (known) return known;
  const made = make();
  table.set(key, made);
  return made;
}
