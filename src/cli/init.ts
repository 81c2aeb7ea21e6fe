import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { EXIT, type ExitStatus, Failure, isFailure, reasonOf } from './failure';
import { refuseReadOnly, writeAtomically } from './files';
import { FirebaseConfig, findFirebaseJson } from './init/firebase-config';
import { foldersUp, packageAround } from './init/packages';
import { InitPlan } from './init/plan';
import { keepIfCommented } from './keep-comments';
import { print } from './streams';

export interface InitOptions {
  readonly dryRun?: boolean;
}

export async function runInit({ dryRun = false }: InitOptions): Promise<ExitStatus> {
  const path = findFirebaseJson();
  if (path === undefined)
    throw new Failure(
      'There is no firebase.json here or in a folder above. Run `firebase init database` first, or create one that holds {}.',
    );
  const config = new FirebaseConfig(path);
  const plan = new InitPlan(config);
  for (const entry of config.databases()) await plan.add(entry);

  const hasWork = plan.changes.length > 0;
  for (const file of hasWork ? [...plan.files, config] : []) refuseReadOnly(file.path);
  if (hasWork && !dryRun) apply(plan, config);
  const lines = hasWork
    ? summary(plan, config.path, dryRun)
    : ['Nothing to change: each deploy already compiles the rules.', ...plan.remarks];
  lines.push(...new Set([...plan.runsIn].filter((folder) => !isInstalled(folder)).map(installAdvice)));
  print(`${lines.join('\n')}\n`);
  return EXIT.success;
}

function summary({ files, changes, remarks }: InitPlan, configPath: string, dryRun: boolean): string[] {
  const [create, update] = dryRun ? ['Would create', 'Would update'] : ['Created', 'Updated'];
  return [
    ...files.map(({ path, role, isNew }) => `${isNew ? create : update} ${path}: ${role}`),
    `${dryRun ? 'Would change' : 'Changed'} ${configPath} to:`,
    ...changes.map((change) => `  ${change}`),
    '',
    ...remarks,
  ];
}

/** firebase.json comes last, and the new files go again if anything fails, so the project is never half converted. */
function apply({ files, remarks }: InitPlan, config: FirebaseConfig): void {
  const created: string[] = [];
  try {
    for (const { path, content, isNew } of files) {
      mkdirSync(dirname(path), { recursive: true });
      // A hook that never ran may name a file that is still written by hand.
      const copy = keepIfCommented(path);
      if (copy) remarks.add(`${path} held comments, so a copy of it is kept as ${copy}`);
      writeAtomically(path, content);
      if (isNew) created.push(path);
    }
    writeAtomically(config.path, config.content());
  } catch (thrown) {
    for (const path of created) rmSync(path, { force: true });
    throw isFailure(thrown) ? thrown : new Failure(`Cannot create a folder: ${reasonOf(thrown)}.`);
  }
}

function isInstalled(folder: string): boolean {
  return foldersUp(folder).some((above) => existsSync(join(above, 'node_modules', 'rules-compile')));
}

function installAdvice(folder: string): string {
  const home = packageAround(folder) ?? folder;
  const place = relative('.', home) === '' ? `this folder, ${home}` : home;
  return `The hook needs rules-compile, and it is not installed where the hook looks. Add it to the devDependencies in ${place}.`;
}
