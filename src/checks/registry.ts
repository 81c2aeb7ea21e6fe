// Every check. Where two findings would each hide the other, that of the earlier check is reported.

import { aboveRoot } from './always-fails';
import { anyUser } from './any-user';
import { brokenPromise } from './broken-promise';
import { cannotRevoke } from './cannot-revoke';
import type { Check } from './check';
import { deleteSkipsValidate } from './delete-skips-validate';
import { emptyPromise } from './empty-promise';
import { emulatorPattern } from './emulator-pattern';
import { foreignWildcard } from './foreign-wildcard';
import { forgedAuthor } from './forged-author';
import { literalBraces } from './literal-braces';
import { misplacedClaim } from './misplaced-claim';
import { missingIndex } from './missing-index';
import { nearMiss } from './near-miss';
import { neverAllowed } from './never-allowed';
import { orderingInequality } from './never-equal';
import { nullMatch } from './null-match';
import { objectEquality } from './object-equality';
import { openRead } from './open-read';
import { openWrite } from './open-write';
import { outsiderWrite } from './outsider-write';
import { partialPromise } from './partial-promise';
import { quotedWildcard } from './quoted-wildcard';
import { TYPED_CHECKS } from './run/type-checker';
import { selfGrant } from './self-grant';
import { signedOut } from './signed-out';
import { takeover } from './takeover';
import { unknownField } from './unknown-field';
import { unprovedPromise } from './unproved-promise';
import { weakEmail } from './weak-email';

export const CHECKS: readonly Check[] = [
  ...TYPED_CHECKS,
  aboveRoot,
  orderingInequality,
  objectEquality,
  unknownField,
  missingIndex,
  nearMiss,
  misplacedClaim,
  emulatorPattern,
  foreignWildcard,
  literalBraces,
  quotedWildcard,
  signedOut,
  nullMatch,
  takeover,
  deleteSkipsValidate,
  selfGrant,
  openWrite,
  anyUser,
  openRead,
  forgedAuthor,
  outsiderWrite,
  cannotRevoke,
  neverAllowed,
  weakEmail,
  brokenPromise,
  unprovedPromise,
  partialPromise,
  emptyPromise,
];
