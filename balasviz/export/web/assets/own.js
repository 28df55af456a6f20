// The graphics that only one method has. That method's script lies in its folder, and adds its graphic here.

/** A picture stands where a tree would. Any other graphic stands beside the problem.
 * @type {Map<string, { draw: (body: HTMLElement, graphic: any, before: any) => void, isPicture: boolean }>}
 */
export const ownGraphics = new Map();
