/**
 * Each key is a pattern for a whole old name, and the first that fits counts. In a value, `$1` is the pattern's group,
 * with `left` and `right` made `start` and `end`.
 */
export type Table = Readonly<Record<string, string>>;

/** What one version of Bootstrap changed. A mixin's name has `@` in front, and a variable's has no `$`. */
export interface Step {
  /** The version that made these changes. */
  readonly version: string;
  /** Classes with a new name that is theirs alone, so a selector can follow. */
  readonly classes?: Table;
  /** Classes that give way to others, or to none, which unrelated elements have too. */
  readonly replacedClasses?: Table;
  /**
   * Classes that a project's own maps add to the stock ones. A row is the new name, and then a class that the
   * old build has too if Bootstrap made this one.
   */
  readonly generatedClasses?: Table;
  /** Classes that take more than a new name, and what to do. */
  readonly droppedClasses?: Table;
  /** New classes whose names a project may have chosen for itself, and what Bootstrap makes of such an element. */
  readonly addedClasses?: Table;
  /** Custom properties, without `--`. */
  readonly properties?: Table;
  readonly variables?: Table;
  /** Functions and mixins with a new name. */
  readonly callables?: Table;
  /** Functions and mixins, and the code that stands for a call. `$1` is its first argument. */
  readonly calls?: Table;
  /** Variables, functions and mixins with nothing in their place, and what to do. */
  readonly dropped?: Table;
  /** Variables that stay, but that a project can no longer read as it did, and what to do. */
  readonly changed?: Table;
  /** The old parameters of mixins that now have others. One with `-` in front is gone; one with `:` after it has moved. */
  readonly parameters?: Table;
  /** Calls whose first argument has a new name, such as `@caret(left)`. */
  readonly sides?: Table;
  /** Mixins that wrote declarations and now set custom properties, and the class that reads those. */
  readonly setsProperties?: Table;
  /** Whether an upper bound now names the breakpoint after the last one that it takes in. */
  readonly shiftsBreakpoints?: boolean;
  /** Maps that were merged with their defaults. */
  readonly mergedMaps?: readonly string[];
  /** Partials, and those to import in their place. */
  readonly partials?: Table;
  /** Partials that any import of Bootstrap's rules now needs first. */
  readonly neededPartials?: readonly string[];
}
