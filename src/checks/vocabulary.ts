// What names suggest about intent. They choose between a warning and advice, and never decide what is true.

/** Somebody who is meant to have power over other people's data. */
export const POWER =
  /admin|moderat|(?:^|[^a-z]|is)mods?(?:$|[^a-z])|staff|manager|super|boss|operator|teacher|instructor|organi[sz]er|maintainer|officer|editors?$|leader/i;

/** A mark that users are not meant to take off themselves. */
export const BAN = /bann|^bans?$|blocked|blacklist|blocklist|suspend|disabled|muted/i;

/** Something that users are not meant to give themselves. */
export const PRIVILEGE = new RegExp(
  `${POWER.source}|role|owner|permi|privil|rights|access|level|rank|tier|premium|paid|plan$|subscri|^(?:is)?(?:pro|vip)$|verified|approved|authori[sz]ed|allow|whitelist|trusted|balance|credits?$|^(?:user|account)_?type$|.@.+\\.|^can_?(?:read|write|edit|post|delete|manage|view|create)|${BAN.source}`,
  'i',
);

/** A name that is a role wherever it stands, even if no rule looks at it. */
export const ROLE = /^(?:is_?)?(?:super_?)?(?:admin|moderator|staff|premium)s?$|^(?:user_?)?roles?$/i;

/** The role of somebody who is in charge of one record. */
export const IN_CHARGE = /^(?:owner|host|creator)s?$/i;

/** A wildcard that stands for a user. */
export const USER_KEY = /^\$(?:uid|user(?:_?u?id)?)\d?$/i;

/** A field that says whose a record is. */
export const OWNER_FIELD = /^_?(?:uid|from|created_?by|(?:user|owner|author|sender|creator|host)(?:_?u?id)?)$/i;

/** A field that records who acted last, and is meant to pass from one user to the next. */
export const PASSES_ON = /last|edit|updat|modif|chang|current|turn|lock/i;
