export type { Drag } from './drag.js';
export { type Draggable, draggable, type DraggableOptions, ongoingDrags } from './draggable.js';
export { droppable, type DroppableOptions, reorderable } from './droppable.js';
export { childrenOf, restorePlace, savePlace } from './places.js';
