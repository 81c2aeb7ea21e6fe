// What names suggest about intent. They set severity and say what looks private, and never decide what is true.
//
// A hint matches whole words, in camelCase, snake_case and kebab-case, so `creditorId` does not contain "edit".

export type Hint = (name: string) => boolean;

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** A word in the singular stands for its plural too. `isadmin` and `userid` are two words, and so is `apiKey` one. */
function anyWord(list: string): Hint {
  const known = new Set(list.split(/\s+/));
  const isKnown = (word: string): boolean =>
    [word, word.replace(/^is(?=.{3})|(?<=.{4})u?ids?$/, '')].some(
      (form) => known.has(form) || known.has(form.replace(/s$/, '')),
    );
  return (name) =>
    wordsOf(name).some((word, at, words) => isKnown(word) || known.has(word + words[at + 1]?.replace(/s$/, '')));
}

/** The name says that and no more, but for an `is` before it or an `id` after it. */
function wholeName(list: string): Hint {
  const known = new Set(list.split(/\s+/));
  return (name) => {
    const joined = wordsOf(name).join('');
    return [joined, joined.replace(/^is(?=.{3})|(?<=.{2})u?id$/, ''), joined.replace(/id$/, '')].some((form) =>
      known.has(form),
    );
  };
}

const either =
  (...hints: Hint[]): Hint =>
  (name) =>
    hints.some((hint) => hint(name));

/** Somebody who is meant to have power over other people's data. */
export const isPower = anyWord(`admin administrator superadmin superuser sysadmin super moderator mod staff manager boss
  operator teacher instructor organiser organizer maintainer officer editor leader supervisor server worker`);

/** Somebody who is in charge of one record. */
export const isInCharge = anyWord('owner host creator');

/** The role of an ordinary member. */
export const isLowly = anyWord('member user viewer reader read guest player participant student role active');

/** A mark that users are not meant to take off themselves. */
export const isBan = anyWord(`ban banned blocked blacklist blacklisted blocklist suspended suspension disabled muted
  frozen restricted strike`);

/** Power wherever it stands, even if no rule looks at it. */
export const isAdminFlag = wholeName('admin admins superadmin superadmins superuser moderator moderators staff');
export const isRoleField = wholeName('role roles userrole userroles usertype accounttype');

/** What users pay for or earn. */
export const isEntitlement = wholeName(`premium pro vip paid plan tier subscription subscribed verified approved balance
  credits wallet walletbalance coins featured`);
export const isAmount = anyWord('balance credits wallet coins');

/** Something that users are not meant to give themselves. */
export const isPrivilege = either(
  wholeName('accepted invites invitations invited'),
  isPower,
  isBan,
  isRoleField,
  isEntitlement,
  anyWord(`role owner permission privilege rights access level rank tier premium paid subscription verified approved
    authorised authorized allowed allowlist whitelist whitelisted trusted balance canread canwrite canedit canpost
    candelete canmanage canview cancreate`),
  (text) => /.@.+\./.test(text),
);

const isCustomer = anyWord('customer client buyer rider passenger patient parent');

/** A role that users give themselves when they sign up. */
export const isOrdinaryRole: Hint = (name) => (isLowly(name) || isCustomer(name)) && !isPrivilege(name);

/** A field that names a user, and does not say in which part. */
export const isUserField = wholeName('uid user');

/** A wildcard that stands for a user. */
export const isUserKey = either(wholeName('uid user userkey owner'), (name) => wordsOf(name).at(-1) === 'uid');

/** A collection with one entry for each user. */
export const isUserList = wholeName('users accounts profiles userprofiles userdata');

/** A field that records who acted last, and is meant to pass from one user to the next. */
export const passesOn = anyWord(
  'last edit edited editor update updated updater modified changed current turn lock locked',
);

/** Somebody to whom a record is sent. */
export const isAddressee = anyWord('to recipient receiver callee');

/** Somebody whom a record is for, and who did not make it. */
export const isRecipient = either(
  isAddressee,
  anyWord(
    'assignee assigned target invitee invited guest opponent member participant player partner friend approver driver',
  ),
);

/** A record whose `userId` says whom it is for. */
export const isForSomebody = anyWord('notification alert invite invitation');

const isMaker = wholeName(`uid user author owner creator sender from fromuser by poster writer host uploader reporter
  requester requestor caller commenter submitter inviter reviewer voter buyer customer seller`);

/** A field that says who made a record. */
export const isAuthorField: Hint = (name) =>
  (isMaker(name) || wordsOf(name).includes('by')) && !passesOn(name) && !/approved|assigned|reviewed/i.test(name);

/** Whether the name is surely that of a uid, and not of a display name. */
export const isIdField: Hint = (name) => /id$/i.test(name) || wordsOf(name).at(-1) === 'by';

/** A place that is likely meant for everybody to change. */
export const isShared =
  anyWord(`wiki shared whiteboard canvas pixel scratch sandbox demo test cursor typing presence counter
  count views likes visits stats cache lock signal signaling signalling`);

/** A part of one user's record that others write. */
export const isResponse = anyWord('like vote star reaction comment reply rating view seen read unread delivered');

/** A list in one user's record that has another user's uid for each key. */
export const isRelation = anyWord('follower following friend request blocked contact like');

/** Those who may look, and most likely no more. */
export const isAudience = anyWord('viewer reader watcher friend follower subscriber contact guest');

/** A place that holds nothing of worth. */
export const isScratch = anyWord('scratch sandbox test');

/** A place that is likely meant for outsiders to write to. */
export const isForOutsiders = anyWord(`request invite invitation application join knock waiting pending report feedback
  submission response answer signup registration booking order review rating visit analytics lead suggestion error crash contact`);

/** A place that one user reads and others put things in. */
export const isInbox: Hint = either(
  isForSomebody,
  isForOutsiders,
  anyWord('inbox mailbox mail message chat conversation call feed follower friend unread'),
);

/** A record that one user makes and another answers. */
export const isRequest = anyWord('request invite invitation application friendship');
export const isStatusField = wholeName('status state');
export const isApproval = wholeName('accepted approved confirmed granted paid verified');

/** What a rule goes by to slow a user down. */
export const isRateLimit = anyWord('last rate cooldown throttle quota attempts');

export const isOpenToAll = anyWord('open public');

/** A place that is meant to be seen. */
export const isPublic =
  anyWord(`public published shop store restaurant business company venue listing product place event
  site menu catalog catalogue directory`);

/** The name ends in one of the words, or goes on only as in `paymentDetails`. So `passwordPolicy` is no password. */
function aboutAny(list: string): Hint {
  const isKnown = anyWord(list);
  return (name) => {
    const words = wordsOf(name);
    while (words.length > 1 && isHolder(words.at(-1) ?? '') && !isKnown(words.at(-1) ?? '')) words.pop();
    return isKnown(words.slice(-2).join('_')) && (isKnown(words.at(-1) ?? '') || isKnown(words.slice(-2).join('')));
  };
}

const isHolder = anyWord('history detail data record info list log request account hash number no key code by id user');

/** A place whose contents are private from strangers. */
export const isPrivatePlace = either(
  anyWord('private confidential medical'),
  aboutAny(`secret credential password apikey invoice payment billing transaction payroll salary salaries bank patient
    prescription consultation orders bookings reservations appointments customers dm directmessage inbox otp kyc
    withdrawal diary diaries fcmtoken devicetoken pushtoken`),
  wholeName('emails'),
);

export const isPasswordField = aboutAny('password passwd passcode passphrase secret pin');

const isPrivateValue = aboutAny(`password passwd passcode secret apikey otp ssn iban salary phone phonenumber telephone
  mobile whatsapp dob birth birthday birthdate cardnumber accountnumber passport fcmtoken pushtoken devicetoken
  accesstoken authtoken refreshtoken`);

/** A field that is private from strangers. A flag such as `hasPassword` is not. */
export const isPrivateField: Hint = (name) =>
  isPrivateValue(name) && !['is', 'has', 'show', 'hide'].includes(wordsOf(name)[0] ?? '');

/** A list that an app may well show to its users, but not to the world. */
export const isPeopleList = wholeName(`users accounts userdata employees students subscribers applicants applications
  leads contacts clients registrations attendees conversations`);

/** What an app may well show to its users, but not to the world. */
export const isPersonalField = wholeName('email mail emailaddress useremail contactemail address homeaddress token');

/** What is private as soon as it is one person's, or one group's. */
export const isPersonalPlace = anyWord(`message chat conversation thread notification location contact call journal
  cart`);

export const isWhereabouts = anyWord('location');

/** A list whose keys are meant to be passed on in private. */
export const isCodeList: Hint = (name) =>
  anyWord('codes invites invitations')(name) && !anyWord('country zip postal area language currency error')(name);

/** What is worth more than its size suggests. */
export const isSettings = anyWord('settings config configuration');

export function isPlural(name: string): boolean {
  return /[^sui]s$/.test(wordsOf(name).at(-1) ?? '');
}
