// What `init` gives a project that has no rules yet.

export const STARTER_RULES = `// Nothing can be read or written until a rule allows it.
path / {
  read() { false }
  write() { false }
}

// For example, to give each signed-in user a profile of their own, remove the slashes:
//
// path /users/{uid} is Profile {
//   read() { isCurrentUser(uid) }
//   write() { isCurrentUser(uid) }
//
//   // A promise: \`rules-compile check\` proves that no rule lets anybody else read it.
//   never read() { !isCurrentUser(uid) }
// }
//
// type Profile {
//   name: Text<1, 50>,
// }
`;

export const STARTER_TESTS = `{
  "users": {
    "ann": { "uid": "ann" },
    "guest": null
  },
  "tests": {
    "/": {
      "cannotRead": ["ann", "guest"],
      "cannotWrite": [
        { "auth": "ann", "data": { "anything": 1 } },
        { "auth": "guest", "data": null }
      ]
    }
  }
}
`;
