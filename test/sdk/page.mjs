// A web app's use of the SDK, which browser.test.cjs bundles and runs in Chromium.

import { initializeApp } from 'firebase/app';
import { connectDatabaseEmulator, getDatabase, onValue, ref, serverTimestamp, set } from 'firebase/database';

window.signIn = (projectId, port, uid) => {
  const app = initializeApp({ projectId, databaseURL: `http://localhost:${port}?ns=${projectId}` });
  const database = getDatabase(app);
  connectDatabaseEmulator(database, 'localhost', port, { mockUserToken: { sub: uid } });
  onValue(ref(database, 'posts'), (posts) => {
    const titles = Object.values(posts.val() ?? {}).map(({ title }) => title);
    document.querySelector('output').textContent = titles.join(', ');
  });
  window.publish = (key, author, title) =>
    set(ref(database, `posts/${key}`), { author, title, body: '', created: serverTimestamp() }).then(
      () => 'saved',
      (error) => error.code,
    );
};
