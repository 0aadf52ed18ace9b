const list = (length, make) => Array.from({ length }, (_, index) => make(index));

export const SIZES = ['Small', 'Medium', 'Large'];
export const FRUITS = list(60, (index) => `Fruit ${index}`);
export const PEOPLE = list(60, (index) => [`Person ${index}`, `${100 + index}`]);
export const STEPS = list(20, (index) => `Step ${index}`);
