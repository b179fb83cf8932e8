// Two keys can be one edit apart and both be meant. These rules tell such names from typing slips.

/** The words of a line are all in common use, and none is a likely slip for another. */
const WORD_GROUPS = [
  'http https',
  'ws wss',
  'ftp ftps sftp',
  'amqp amqps',
  'ldap ldaps',
  'mqtt mqtts',
  'smtp smtps',
  'imap imaps',
  'rpc grpc trpc',
  'ssl ssh sso',
  'tls mtls',
  'mysql mssql',
  'sns sqs ses sms sts kms',
  'ecs eks ecr efs ebs aks',
  'uid gid pid',
  'puid pgid',
  'rsa dsa',
  'js ts jsx tsx cjs mjs',
  'css scss sass',
  'jpg jpeg',
  'yml yaml xml',
  'get set',
  'api app',
  'ro rw',
  'rx tx',
  'path patch',
  'rules roles',
  'us eu uk au ap ca sa af cn jp de fr es en it nl pl pt br',
].map((group) => group.split(' '));

/** Keys of three letters that are also a common key with a letter dropped or two swapped, as `hot` is of `host`. */
const SHORT_KEYS = 'hot min pod bot cat red set pay sep lag bin pin cap sum top raw sms ssm sls ssl dns cdn'.split(' ');

const LOCALE = /^[a-z]{2}[-_][a-z]{2}$/i;

/** A word longer than this seldom becomes another word by one letter. */
export const SHORT_WORD_LENGTH = 5;

/** The words of a key in any style. In a script without letter case, such as Chinese, each character counts as one. */
function wordsOf(key: string): string[] {
  const words = key.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+|[^-_]/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** What is left of two keys without the words that they start and end with in common. */
function difference(key: string, other: string): { own: string; theirs: string; isAtEnd: boolean } {
  const [a, b] = [wordsOf(key), wordsOf(other)];
  while (a.length > 0 && a[0] === b[0]) [a, b].forEach((words) => words.shift());
  const isAtEnd = a.length === 0 || b.length === 0;
  while (a.length > 0 && a.at(-1) === b.at(-1)) [a, b].forEach((words) => words.pop());
  return { own: a.join(''), theirs: b.join(''), isAtEnd };
}

/** Whether two keys that are one edit apart are two names, whatever their values are. */
export function areOtherNames(key: string, other: string): boolean {
  if (key.length === 3) return !isSlipOfThreeLetters(key.toLowerCase(), other.toLowerCase());
  if (LOCALE.test(key) && LOCALE.test(other)) return true;
  // A mark in front makes another key, as with GitLab's hidden job `.build`, or `$schema`.
  if ([key, other].some((name) => /^[.$@/*!+~]/.test(name) && [key, other].includes(name.slice(1)))) return true;
  const { own, theirs, isAtEnd } = difference(key, other);
  // A letter on its own is a label, as in `zone-a` beside `zone-b`, or `workerB` beside `worker`.
  if (own.length <= 1 && theirs.length <= 1) return isAtEnd || own.length === theirs.length;
  return WORD_GROUPS.some((group) => group.includes(own) && group.includes(theirs));
}

/** Most edits make another word of so short a key: `uri` of `url`, `age` of `page`. `ulr` and `prt` are no words. */
function isSlipOfThreeLetters(key: string, other: string): boolean {
  if (SHORT_KEYS.includes(key)) return false;
  if (other.length === 3) return [...key].sort().join() === [...other].sort().join();
  return other.length === 4 && key[0] === other[0] && key[2] === other[3];
}

/** Whether the edit is one that often gives another word, as `mail` does `main` and `email`. The values then decide. */
export function mayBeOtherNames(key: string, other: string): boolean {
  const { own, theirs } = difference(key, other);
  const [short, long] = own.length < theirs.length ? [own, theirs] : [theirs, own];
  if (short.length > SHORT_WORD_LENGTH) return false;
  if (short.length < long.length) return long.slice(1) === short && long[0] !== long[1];
  return [...short].filter((letter, at) => letter !== long[at]).length === 1;
}
