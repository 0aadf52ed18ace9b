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
  let value = table.get(key);
  if (!value) table.set(key, (value = make()));
  return value;
}
