export const increment = (x: number): number => x + 1;
