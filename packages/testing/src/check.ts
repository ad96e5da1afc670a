/** One check, to be handed to any test runner. It throws when it fails. */
export interface Check {
  name: string;
  run(): Promise<void>;
}
