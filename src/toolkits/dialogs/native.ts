import type { DialogKind, DialogRequest } from '../../engine/dialog-request.js';

export function isMessage(
  request: DialogRequest<DialogKind>,
): request is DialogRequest<'message' | 'confirm'> {
  return request.kind === 'message' || request.kind === 'confirm';
}

/** A request for the toolkit's own message box or file chooser. */
export type NativeRequest = DialogRequest<'message' | 'confirm' | 'open' | 'save' | 'folder' | 'openFiles'>;

/** The button that accepts in a file chooser. */
export function verbOf({ kind }: NativeRequest): 'Open' | 'Save' | 'Select' {
  return kind === 'save' ? 'Save' : kind === 'folder' ? 'Select' : 'Open';
}

/** On Linux most choosers tell capitals apart, and a filter for jpg would hide a camera's IMG_1.JPG. */
export function spellingsOf(extensions: readonly string[]): string[] {
  return [
    ...new Set(
      extensions.flatMap((extension) => [extension, extension.toLowerCase(), extension.toUpperCase()]),
    ),
  ];
}
