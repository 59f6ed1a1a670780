/** A fault in what the command was asked to do, or in what it was given. Its message alone is shown. */
export class Failure extends Error {}
