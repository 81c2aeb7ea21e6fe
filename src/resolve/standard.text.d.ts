/** The text of standard.bolt. The build writes this module. */
export const STANDARD_TEXT: string;
