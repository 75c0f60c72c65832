export interface Tag {
  /** @minLength 1 */
  name: string;
}
