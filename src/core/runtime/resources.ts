/** Something that is closed when its fiber ends. */
export interface Resource<Owner> {
  /** Kept up to date when the resource is handed to another fiber. */
  owner: Owner | undefined;
  release(owner: Owner): void;
}

/** Releases a fiber's resources, but for those in its result: they are meant for the `heir` that gets the result. */
export function handOverResources<Owner extends { resources: Set<Resource<Owner>> | undefined }>(
  owner: Owner,
  heir: Owner | undefined,
  result: unknown,
): void {
  const resources = owner.resources!;
  for (const resource of resources) {
    resources.delete(resource);
    if (heir && holds(result, resource)) {
      resource.owner = heir;
      (heir.resources ??= new Set()).add(resource);
    } else resource.release(owner);
  }
}

function holds(value: unknown, resource: object, depth = 0): boolean {
  return (
    value === resource ||
    (Array.isArray(value) && depth < 4 && value.some((item) => holds(item, resource, depth + 1)))
  );
}
