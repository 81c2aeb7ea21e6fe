// What names suggest about intent. They choose between a warning and advice, and never decide what is true.

/** Somebody who is meant to have power over other people's data. */
export const POWER =
  /admin|moderat|(?:^|[^a-z]|is)mods?(?:$|[^a-z])|staff|manager|super|boss|operator|teacher|instructor|organi[sz]er|maintainer|officer|editors?$|leader/i;

/** A mark that users are not meant to take off themselves. */
export const BAN = /bann|^bans?$|blocked|blacklist|blocklist|suspend|disabled|muted/i;

/** Something that users are not meant to give themselves. */
export const PRIVILEGE = new RegExp(
  `${POWER.source}|role|owner|permi|privil|rights|access|level|rank|tier|premium|paid|plan$|subscri|^(?:is)?(?:pro|vip)$|verified|approved|authori[sz]ed|allow|whitelist|trusted|^can_?(?:read|write|edit|post|delete|manage|view|create)|${BAN.source}`,
  'i',
);

/** A field that records who acted last, and is meant to pass from one user to the next. */
export const PASSES_ON = /last|edit|updat|modif|chang|current|turn|lock/i;
